// On Windows, browsers translate GLSL to HLSL. Direct3D's compiler must unroll any loop that has a gradient instruction
// in it, and fails (error X3511) if it cannot tell how often the loop runs. This finds such loops.
import { generate, parse } from '@shaderfrog/glsl-parser/index.js';
import preprocess from '@shaderfrog/glsl-parser/preprocessor/index.js';

const GRADIENT = /^(dFdx|dFdy|fwidth|texture(Proj)?(Offset)?)$/;
/** ANGLE makes `SampleCmp` of these on a shadow sampler, since HLSL has no comparison at a given level. */
const GRADIENT_ON_SHADOW = /^texture(Proj)?Lod(Offset)?$/;
const LOOPS = ['for_statement', 'while_statement', 'do_statement'];
const JUMPS = ['break_statement', 'continue_statement', 'return_statement', 'discard_statement'];

/** A node and all below it. */
function descendants(node, found = []) {
  if (node?.type) found.push(node);
  if (typeof node === 'object') for (const child of Object.values(node ?? {})) descendants(child, found);
  return found;
}

const ofType = (node, ...types) => descendants(node).filter(({ type }) => types.includes(type));
const namesIn = (node) => ofType(node, 'identifier').map(({ identifier }) => identifier);
const calleeOf = (call) => generate(call.identifier).trim();

/** The variables and parameters whose type and qualifiers match a pattern. */
function declaredAs(program, pattern) {
  const variables = ofType(program, 'declarator_list')
    .filter((list) => pattern.test(generate(list.specified_type)))
    .flatMap((list) => list.declarations);
  const parameters = ofType(program, 'parameter_declaration').filter((each) => pattern.test(generate(each.specifier)));
  return new Set([...variables, ...parameters].map(({ identifier }) => identifier?.identifier));
}

/** Whether it is a `for` loop whose counter goes between constants, and which nothing else ends. */
function hasFixedLength(loop, constants) {
  const counter = loop.init?.declarations?.[0].identifier.identifier;
  if (!counter || !loop.condition || ofType(loop.body, ...JUMPS).length > 0) return false;
  const header = namesIn([loop.init.declarations, loop.condition, loop.operation]);
  const changesCounter = new RegExp(`\\b${counter}\\s*([-+*/]?=(?!=)|\\+\\+|--)|(\\+\\+|--)\\s*${counter}\\b`);
  return header.every((name) => name === counter || constants.has(name)) && !changesCounter.test(generate(loop.body));
}

/** Describes each gradient instruction that one stage reaches from inside a loop of varying length. */
export function findGradientsInLoops(source) {
  // The preprocessor knows neither `#line` nor a macro that has parameters and no body.
  const padded = source.replace(/^#line .*/gm, '').replace(/^#define \w+\([^)]*\) *$/gm, '$& NO_BODY');
  const expanded = preprocess(`#define GL_ES 1\n#define NO_BODY\n${padded}\n`, { preserve: {} });
  const { program } = parse(expanded, { quiet: true });
  const shadowSamplers = declaredAs(program, /sampler\w+Shadow/);
  const constants = declaredAs(program, /\bconst\b/);
  const functions = program.filter(({ type }) => type === 'function');
  const nameOf = ({ prototype }) => prototype.header.name.identifier;

  /** The calls that running a node can make, directly or through other functions. Overloads are not told apart. */
  function callsFrom(node) {
    const calls = new Set(ofType(node, 'function_call'));
    const entered = new Set();
    for (const call of calls) {
      for (const callee of functions.filter((each) => nameOf(each) === calleeOf(call) && !entered.has(each))) {
        entered.add(callee);
        for (const inner of ofType(callee.body, 'function_call')) calls.add(inner);
      }
    }
    return [...calls];
  }

  const isGradient = (call) =>
    GRADIENT.test(calleeOf(call)) ||
    (GRADIENT_ON_SHADOW.test(calleeOf(call)) && namesIn(call.args[0]).some((name) => shadowSamplers.has(name)));
  const used = new Set(['main', ...callsFrom(functions.find((each) => nameOf(each) === 'main')).map(calleeOf)]);
  const faults = functions
    .filter((each) => used.has(nameOf(each)))
    .flatMap((each) =>
      ofType(each.body, ...LOOPS)
        .filter((loop) => !hasFixedLength(loop, constants))
        .flatMap((loop) => callsFrom(loop).filter(isGradient))
        .map((call) => `${calleeOf(call)} in a loop of ${nameOf(each)}`),
    );
  return [...new Set(faults)];
}

/** Checks every program that an engine makes from now on. `faults` names each with its stage, and `sources` has those read. */
export function watchPrograms(engine, report = { faults: [], sources: new Set() }) {
  const { device } = engine.ports;
  const createProgram = device.createProgram.bind(device);
  device.createProgram = (descriptor) => {
    for (const stage of ['vertex', 'fragment']) {
      const source = [...(descriptor.defines ?? []).map((define) => `#define ${define}`), descriptor[stage]].join('\n');
      if (report.sources.has(source)) continue;
      report.sources.add(source);
      report.faults.push(...findGradientsInLoops(source).map((fault) => `${descriptor.name}, ${stage}: ${fault}`));
    }
    return createProgram(descriptor);
  };
  return report;
}
