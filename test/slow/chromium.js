import { chromium } from 'playwright-core';
import { findOnPath } from '../../dist/cli/stack/programs.js';

export function launchChromium() {
  const executablePath =
    process.env.CHROMIUM_BIN ?? findOnPath('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM_BIN.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
