import { HistoryBuilder } from './history';

/** A repository whose one commit holds `files`, and has `tags`. */
export function committed(files, ...tags) {
  const history = new HistoryBuilder();
  history.commit({ files });
  for (const tag of tags) history.tag(tag);
  return history.write();
}
