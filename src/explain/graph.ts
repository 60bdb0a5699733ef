import { plural, shortId, type Trail, type TrailCommit } from '../version/explanation';

/** One line of the drawing, in parts that each renderer escapes and styles in its own way. */
export interface GraphLine {
  readonly lanes: string;
  readonly id: string;
  readonly text: string;
  readonly note: string;
  readonly faint: boolean;
}

const MARKS: Readonly<Record<TrailCommit['role'], string>> = { counted: '●', skipped: '○', base: '◆', side: '├─○' };

export function drawTrail(trail: Trail): GraphLine[] {
  const width = trail.some((row) => 'role' in row && row.role === 'side') ? MARKS.side.length : 1;
  return trail.map((row) => {
    if ('omitted' in row) {
      const text = `${plural(row.omitted, 'more commit')}${row.counted === row.omitted ? '' : `, ${row.counted} counted`}`;
      return { lanes: '┆'.padEnd(width), id: '', text, note: '', faint: true };
    }
    const note = [row.note, row.merge && 'merge'].filter(Boolean).join(', ');
    const faint = row.role === 'skipped' || row.role === 'side';
    return {
      lanes: MARKS[row.role].padEnd(width),
      id: shortId(row.commit),
      text: row.subject ?? '',
      note: note && `(${note})`,
      faint,
    };
  });
}
