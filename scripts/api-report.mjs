// node scripts/api-report.mjs [--write]   Compares docs/api/ with what dist/ declares, or rewrites it.
import path from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { ENTRY_POINTS, shortNameOf } from './entry-points.mjs';

const writes = process.argv.includes('--write');
const quiet = { default: { logLevel: 'none' } };

for (const [entryPoint, folder] of Object.entries(ENTRY_POINTS)) {
  const name = shortNameOf(entryPoint);
  const entry = path.resolve('dist/esm', folder, 'index.d.ts');
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: path.resolve('package.json'),
    configObject: {
      projectFolder: path.resolve('.'),
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { files: [entry], compilerOptions: { module: 'nodenext', strict: true, types: [] } },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: path.resolve('docs/api'),
        reportTempFolder: path.resolve('.cache/api'),
        // A type that a signature names is as much a promise as one that is exported. The other entry points' are the first's.
        includeForgottenExports: folder === '.',
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: quiet,
        tsdocMessageReporting: quiet,
      },
    },
  });
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
  const { apiReportChanged, errorCount } = Extractor.invoke(config, { localBuild: writes, messageCallback });
  if (apiReportChanged && !writes)
    console.error(`The API is not as docs/api/${name}.api.md says. If that is meant, run: npm run api -- --write`);
  if (errorCount > 0 || (apiReportChanged && !writes)) process.exitCode = 1;
}
