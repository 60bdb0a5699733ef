// The tests that take about a minute: from the source, with no .NET SDK, no other tool and no dist/.
import all from './jest.config.mjs';

export default {
  ...all,
  testMatch: ['**/__tests__/{cli,explain,files,msbuild,patterns,reporters,resolver,schemes,services,stamps,version}/**/*.test.ts'],
  globalSetup: '<rootDir>/scripts/quick-bundle.mjs',
  collectCoverageFrom: ['src/**/*.ts'],
  coverageReporters: ['text-summary', 'html'],
};
