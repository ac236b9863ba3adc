#!/usr/bin/env node
import { dirname } from 'node:path';
import { runCommand } from './create/runCommand';

// This file is built into `dist`, which is in the package's folder.
process.exitCode = runCommand(process.argv.slice(2), dirname(__dirname));
