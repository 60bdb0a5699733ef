import { shownPlace } from '../../../errors/describe';
import { Failure, type Place } from '../../../errors/failure';
import type { SchemeContext } from '../../scheme';
import type { Section } from '../config/setting';
import { gitVersionReferences } from './references';
import { ambiguousKeys, isPlainly6, type Sign, signsOf5 } from './signs';

const MOST_LISTED = 12;

function listed(signs: readonly Sign[]): string {
  const names = signs.slice(0, MOST_LISTED).map(({ name, setting }) => `${name} (line ${setting.place?.line ?? 1})`);
  return names.join(', ') + (signs.length > MOST_LISTED ? ` and ${signs.length - MOST_LISTED} more` : '');
}

async function refusal(evidence: string, root: Section, place: Place | undefined): Promise<Failure> {
  const { yaml, changes } = (await import('./conversion')).convert(root);
  const lines = [
    `${evidence} The flow scheme gives the numbers of GitVersion 6.8, which differ: a prerelease can become a stable version.`,
    'This is the nearest version 6 config. Save it as your GitVersion.yml:',
    '',
    yaml,
    'What changes even so:',
    ...changes.map((change) => `- ${change}`),
    "If you already build with GitVersion 6, and want its numbers from the config as it is, set 'config-version' to 6.",
  ];
  return new Failure(lines.join('\n'), place);
}

/** GitVersion 6 reads most files that were written for version 5 without a word, and gives other numbers. */
export async function refuseVersion5(
  root: Section,
  context: Pick<SchemeContext, 'options' | 'repository' | 'cwd' | 'warn'>,
): Promise<void> {
  const declared = context.options['config-version'];
  if (declared === '6') return;
  const signs = signsOf5(root);
  if (signs.length > 0)
    throw await refusal(`This config is for GitVersion 5: it has ${listed(signs)}.`, root, signs[0]?.setting.place);
  if (isPlainly6(root)) return;
  if (declared === '5') throw await refusal("'config-version' is 5.", root, undefined);

  const references = await gitVersionReferences(await context.repository());
  const old = references.find(({ major }) => major < 6);
  if (old)
    throw await refusal(`${shownPlace(old.place, context.cwd)} asks for GitVersion ${old.major}.`, root, old.place);
  const ambiguous = references.length === 0 ? ambiguousKeys(root) : [];
  if (ambiguous.length === 0) return;
  const problem = `This config is valid for both GitVersion 5 and 6, which give other versions for ${listed(ambiguous)}. It is read as 6.`;
  context.warn(
    `${problem} Set 'config-version' to 6 if that is right, or to 5 to see it converted.`,
    ambiguous[0]?.setting.place,
  );
}
