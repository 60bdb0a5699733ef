// The tests that take three minutes or so: from the source, with no .NET SDK, no other tool and no dist/.
import all from './jest.config.mjs';

export default {
  ...all,
  testMatch: [
    '**/__tests__/{cli,explain,feed,files,migrate,msbuild,patterns,projects,reporters,resolver,schemes,services,stamps,stand-ins,version}/**/*.test.ts',
    // It spends most of its time waiting, as a client must when a feed fails.
    '!**/feed/protocol.test.ts',
  ],
  globalSetup: '<rootDir>/scripts/quick-bundle.mjs',
  collectCoverageFrom: ['src/**/*.ts'],
  coverageReporters: ['text-summary', 'html'],
};
