// Writes the report of the public API from the built declarations. With --check it fails if the API has changed.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';

const ENTRY = 'dist/types/relational-api/index.d.ts';
const scratch = mkdtempSync(join(tmpdir(), 'smew-api-'));
const silent = { logLevel: ExtractorLogLevel.None, addToApiReportFile: false };

const config = ExtractorConfig.prepare({
  configObjectFullPath: undefined,
  packageJsonFullPath: resolve('package.json'),
  configObject: {
    projectFolder: resolve('.'),
    mainEntryPointFilePath: resolve(ENTRY),
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: {
        compilerOptions: { strict: true, module: 'NodeNext', lib: ['ES2023', 'ESNext.Disposable'], types: ['node'] },
        files: [ENTRY],
      },
    },
    // Types that users meet but cannot import are part of the contract too.
    apiReport: {
      enabled: true,
      includeForgottenExports: true,
      reportFileName: 'smew',
      reportFolder: resolve('relational-api'),
      reportTempFolder: scratch,
    },
    messages: { extractorMessageReporting: { default: silent }, tsdocMessageReporting: { default: silent } },
  },
});

const isCheck = process.argv.includes('--check');
const result = Extractor.invoke(config, { localBuild: !isCheck });
rmSync(scratch, { recursive: true });
if (isCheck && result.apiReportChanged) {
  console.error(
    'The public API has changed. If that is meant, run "npm run docs" and commit relational-api/smew.api.md.',
  );
}
if (!result.succeeded) process.exitCode = 1;
