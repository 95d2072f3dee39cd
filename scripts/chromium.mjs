import { execFileSync } from 'node:child_process';
import { accessSync, constants, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const USUAL_PLACES = [
  '/usr/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].map((folder) =>
    path.join(process.env[folder] ?? '', 'Google/Chrome/Application/chrome.exe'),
  ),
];

/** The first two lines replace Playwright's own list. The last is what each new window would start for a person's sake. */
const UNWANTED = [
  'HttpsUpgrades,LensOverlay,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch',
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,SuppressFullscreenFromUnfocusedView',
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
];

const FLAGS = [
  `--disable-features=${UNWANTED.join()}`,
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The Chromium inside @sparticuz/chromium, with the system libraries that it ships but unpacks only on AWS. */
async function packagedChromium() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chrome or Chromium was found. Install one, or set CHROME_PATH to its executable.');
  }
  const executablePath = await (await import('@sparticuz/chromium')).default.executablePath();
  const libraries = path.resolve('node_modules/.cache/chromium');
  if (!existsSync(path.join(libraries, 'lib/libnss3.so'))) {
    mkdirSync(libraries, { recursive: true });
    const input = brotliDecompressSync(readFileSync('node_modules/@sparticuz/chromium/bin/al2023.tar.br'));
    execFileSync('tar', ['-x', '-C', libraries], { input });
  }
  const LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, path.join(libraries, 'lib')].filter(Boolean).join(':');
  const FONTCONFIG_PATH = existsSync('/etc/fonts') ? '/etc/fonts' : path.join(path.dirname(executablePath), 'fonts');
  return { executablePath, env: { FONTCONFIG_PATH, ...process.env, LD_LIBRARY_PATH } };
}

/**
 * Playwright's launch options for the first browser found: CHROME_PATH, then PATH, the usual places and the one from
 * npm. CHROME_PATH=npm asks for that last one. It throws if there is none, so no browser spec is ever skipped.
 */
export async function findChromium() {
  const setting = process.env.CHROME_PATH;
  if (setting && setting !== 'npm' && !isProgram(setting)) throw new Error(`CHROME_PATH is not a program: ${setting}`);
  const onPath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((dir) => NAMES.map((name) => path.join(dir, name)));
  const executablePath = setting === 'npm' ? undefined : setting || [...onPath, ...USUAL_PLACES].find(isProgram);
  return { args: FLAGS, ...(executablePath ? { executablePath } : await packagedChromium()) };
}

export async function launchChromium(...moreFlags) {
  const options = await findChromium();
  return chromium.launch({ ...options, args: [...options.args, ...moreFlags] });
}
