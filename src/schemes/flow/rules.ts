import { Failure, quote } from '../../errors/failure';
import { memoized } from '../../memo/cache';
import type { BranchEntry, Config } from './config/config';
import type { BranchSettings } from './config/keys';
import { TemplateFault } from './formats/fault';
import { type Environment, fillTemplate } from './formats/template';
import type { BranchName } from './names';
import type { Increment } from './version';

const NO_ENTRY: BranchEntry = {
  key: 'no entry',
  settings: { label: '{BranchName}', increment: 'Inherit' },
  sources: [],
};

/** `parent` fills in whatever `child` leaves open. */
export function inherit(child: BranchSettings, parent: BranchSettings): BranchSettings {
  return { ...parent, ...child, increment: child.increment === 'Inherit' ? parent.increment : child.increment };
}

/** What the config says of each branch, by its name alone. */
export class Rules {
  /** Labels that were left as they are written, and why. */
  readonly unfilledLabels = new Map<string, string>();

  constructor(
    readonly config: Config,
    private readonly environment: Environment,
  ) {}

  private readonly entryNamed = memoized((plain: string) => {
    const matches = ({ settings: { regex } }: BranchEntry): boolean => !!regex?.text.trim() && regex.test(plain);
    const entries = this.config.branches;
    return entries.find((entry) => entry.key !== 'unknown' && matches(entry)) ?? entries.find(matches) ?? NO_ENTRY;
  });

  entryFor(name: BranchName): BranchEntry {
    return this.entryNamed(name.plain);
  }

  /** The branch's own settings, with nothing inherited. */
  settingsFor(name: BranchName): BranchSettings {
    return this.entryFor(name).settings;
  }

  /** Fills what is still open from the top level of the config. */
  readonly completed = memoized((settings: BranchSettings) => inherit(settings, this.config.fallback));

  /** The prerelease label, with the groups that the settings' `regex` finds in `name` filled in. */
  label(settings: BranchSettings, name: string): string | undefined {
    return this.labels(settings)(name);
  }

  private readonly labels = memoized((settings: BranchSettings) =>
    memoized((name: string) => this.fill(settings, name)),
  );

  private fill({ label, regex }: BranchSettings, name: string): string | undefined {
    if (label === undefined) return undefined;
    const match = label.includes('{') ? regex?.match(name) : undefined;
    const groups = (match ? (regex?.groupNames ?? []) : []).filter((group) => !/^\d/.test(group));
    const values = new Map(
      groups.map((group) => [group, (match?.groups.get(group) ?? '').replace(/[^a-zA-Z\d-]/g, '-')]),
    );
    try {
      return fillTemplate(label, values, this.environment).replace(/[^a-zA-Z\d.-]/g, '-');
    } catch (error) {
      if (!(error instanceof TemplateFault)) throw error;
      this.unfilledLabels.set(label, error.message);
      return label;
    }
  }
}

export function nothingToInherit(name: BranchName): Failure {
  const problem = `The branch ${quote(name.short)} has 'increment: Inherit', and no source branch to inherit from.`;
  return new Failure(`${problem} Fetch the branch that it was made from, or set 'increment' at the top of the config.`);
}

export function incrementOf({ increment }: BranchSettings, name: BranchName): Increment {
  if (increment === 'Inherit') throw nothingToInherit(name);
  return increment;
}
