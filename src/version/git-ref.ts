/** What a ref stands for. `text` is the ref as given. */
export type GitRef = { readonly text: string } & (
  | { readonly kind: 'branch' | 'tag' | 'other'; readonly name: string }
  | { readonly kind: 'pull-request' | 'merge-queue'; readonly number: string }
);

const PULL_REQUEST = /^refs\/(?:pull|pull-requests|merge-requests)\/(\d+)(?:\/[\w-]+)?$/;
const MERGE_QUEUE = /^refs\/heads\/gh-readonly-queue\/.+\/pr-(\d+)-[0-9a-f]+$/;

export function parseRef(text: string): GitRef {
  const pullRequest = PULL_REQUEST.exec(text)?.[1];
  if (pullRequest) return { text, kind: 'pull-request', number: pullRequest };
  const queued = MERGE_QUEUE.exec(text)?.[1];
  if (queued) return { text, kind: 'merge-queue', number: queued };
  const [, folder, name] = /^refs\/(heads|tags?)\/(.+)$/s.exec(text) ?? [];
  if (name === undefined) return { text, kind: 'other', name: text };
  return { text, kind: folder === 'heads' ? 'branch' : 'tag', name };
}

/** Whether the ref holds work that is not merged yet: a pull request, or its entry in a merge queue. */
export function isPullRequest(ref: GitRef | undefined): boolean {
  return ref?.kind === 'pull-request' || ref?.kind === 'merge-queue';
}
