// An ESLint rule that refuses what the browsers of browser-support.mjs lack. It asks TypeScript which built-in a name
// refers to, and looks that up in MDN's compatibility data.
import { createRequire } from 'node:module';
import { MIN_BROWSERS } from '../browser-support.mjs';

const data = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** The first version of a browser with a feature under its own name, and no flag. */
function firstVersion(statements) {
  const plain = [statements].flat().filter((each) => each && !each.prefix && !each.alternative_name && !each.flags);
  const versions = plain.map(({ version_added: added }) => (added ? parseFloat(String(added).replace('≤', '')) : NaN));
  return Math.min(...versions.filter((version) => !Number.isNaN(version)));
}

function browsersLacking(feature) {
  return Object.entries({ ...MIN_BROWSERS, safari_ios: MIN_BROWSERS.safari, chrome_android: MIN_BROWSERS.chrome })
    .filter(([name, version]) => firstVersion(feature.__compat.support[name]) > version)
    .map(([name, version]) => `${name} ${version}`);
}

const featureAt = (path) => path.split('.').reduce((parent, key) => parent?.[key], data);

/** The paths in the data under which a member of one of TypeScript's built-in types may be. */
function pathsOf(typeName, member, isStatic) {
  const name = typeName
    .replace(/^Readonly|Constructor$/g, '')
    .replace(/^(Ui|I)nt\d+\w*Array$|^Float\d+Array$/, 'TypedArray');
  return [`api.${name}.${member}${isStatic ? '_static' : ''}`, `javascript.builtins.${name}.${member}`];
}

export const compatRule = {
  meta: {
    type: 'problem',
    messages: { lacking: '{{feature}} is missing from {{browsers}}. Avoid it, or test for it and list it as guarded.' },
    schema: [{ type: 'object', properties: { guarded: { type: 'array', items: { type: 'string' } } } }],
  },
  create(context) {
    const { guarded = [] } = context.options[0] ?? {};
    const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
    const checker = program.getTypeChecker();
    const isBuiltIn = (declaration) => program.isSourceFileDefaultLibrary(declaration.getSourceFile());

    function check(node, paths) {
      const path = paths.find((each) => featureAt(each)?.__compat);
      const feature = path?.replace(/^api\.|^javascript\.\w+\.|_static$/g, '');
      if (!path || guarded.some((name) => feature === name || feature.startsWith(`${name}.`))) return;
      const browsers = browsersLacking(featureAt(path));
      if (browsers.length > 0)
        context.report({ node, messageId: 'lacking', data: { feature, browsers: browsers.join(', ') } });
    }

    /** A member may be declared by a mixin, so the interfaces that the object's type extends are looked up too. */
    function typeNames(type) {
      const bases = type.isUnionOrIntersection() ? type.types : ((type.target ?? type).getBaseTypes?.() ?? []);
      return [type.symbol?.name ?? [], ...bases.map(typeNames)].flat();
    }

    function checkMember(node, objectNode, member) {
      const type = checker.getTypeAtLocation(esTreeNodeToTSNodeMap.get(objectNode)).getNonNullableType();
      const declaration = checker.getApparentType(type).getProperty(member)?.declarations?.find(isBuiltIn);
      if (!declaration) return;
      const { parent } = declaration;
      // The DOM's statics are members of a variable's type, and those of `Intl` are in a namespace.
      const owner = (parent.name ?? parent.parent?.name ?? parent.parent?.parent?.name)?.text;
      if (!owner) return check(node, [`api.${member}`, `api.Window.${member}`]);
      const names = [owner, ...typeNames(type)];
      check(
        node,
        names.flatMap((name) => pathsOf(name, member, !parent.name)),
      );
    }

    function checkPattern(node, pattern) {
      if (/\(\?<[=!]/.test(pattern)) check(node, ['javascript.regular_expressions.lookbehind_assertion']);
    }

    return {
      'MemberExpression[computed=false][property.type="Identifier"]': (node) =>
        checkMember(node.property, node.object, node.property.name),
      'ObjectPattern > Property[computed=false][key.type="Identifier"]': (node) =>
        checkMember(node.key, node.parent, node.key.name),
      // Properties that are assigned in bulk have no type to ask about.
      'ObjectExpression > Property[key.name=/^aria[A-Z]/]': (node) => check(node.key, [`api.Element.${node.key.name}`]),
      Literal: (node) => checkPattern(node, node.regex?.pattern ?? (typeof node.value === 'string' ? node.value : '')),
      TemplateElement: (node) => checkPattern(node, node.value.raw),
      StaticBlock: (node) => check(node, ['javascript.classes.static.initialization_blocks']),
      'Program:exit'(node) {
        const scope = context.sourceCode.getScope(node);
        const globals = [...scope.through, ...scope.variables.flatMap(({ references }) => references)];
        for (const { identifier, isValueReference } of globals) {
          const { name } = identifier;
          if (isValueReference !== false)
            check(identifier, [`api.${name}`, `api.Window.${name}`, `javascript.builtins.${name}`]);
        }
      },
    };
  },
};
