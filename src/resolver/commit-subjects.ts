import type { Repository } from '../git/read/repository';
import type { Explanation } from '../version/explanation';

const MAX_SUBJECT = 72;

function subjectOf(message: string): string {
  const [line = ''] = message.trimStart().split(/[\r\n]/, 1);
  return line.length > MAX_SUBJECT ? `${line.slice(0, MAX_SUBJECT - 1).replace(/\p{Cs}$/u, '')}…` : line;
}

/** The explanation, with the subject of each commit on its trail. Only those that are shown are read. */
export async function withSubjects(explanation: Explanation, { objects }: Repository): Promise<Explanation> {
  const trail = (explanation.trail ?? []).map(async (row) => {
    if ('omitted' in row) return row;
    const { message, parents } = await objects.commit(row.commit);
    return { ...row, subject: subjectOf(message), merge: parents.length > 1 };
  });
  return { ...explanation, trail: await Promise.all(trail) };
}
