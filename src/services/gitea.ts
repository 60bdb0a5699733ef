import { github } from './github';
import type { Service } from './service';

/**
 * Both runners set GitHub's variables and read its output file, so the reporter is GitHub's too.
 * https://github.com/go-gitea/gitea/blob/main/services/actions/context.go
 */
export const gitea: Service = {
  ...github,
  name: 'Gitea or Forgejo Actions',
  detect: (env) => env.GITEA_ACTIONS === 'true' || env.FORGEJO_ACTIONS === 'true',
  // There is no default: the token is not for github.com.
  gitHost: (env) => (env.GITHUB_SERVER_URL ? github.gitHost?.(env) : undefined),
};
