// The page of spec/browser, with `proscenium/testing` as `T`, mediabunny as `B`, and the flow of the crates demo.
import * as B from 'mediabunny';
import * as T from 'proscenium/testing';
import { flow as crates } from '../../../demos/crates/crates.js';
import '../../browser/page.js';

Object.assign(globalThis, { B, T, crates });
