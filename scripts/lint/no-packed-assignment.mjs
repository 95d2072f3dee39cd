/** Whether `[a, b] = [b, a]` only exchanges values: each target is among the values, and each value among the targets. */
function isSwap(pattern, values, sourceCode) {
  const textsOf = ({ elements }) => elements.map((element) => element && sourceCode.getText(element)).sort();
  return textsOf(pattern).join() === textsOf(values).join();
}

/** `[a, b] = [x, y]` hides which value goes where, and allocates an array. Each assignment gets its own statement. */
export const noPackedAssignmentRule = {
  meta: {
    type: 'suggestion',
    messages: { packed: 'Write one assignment a line. Only a swap may assign an array literal to an array pattern.' },
  },
  create(context) {
    const check = (node, pattern, values) => {
      if (pattern.type !== 'ArrayPattern' || values?.type !== 'ArrayExpression') return;
      if (values.elements.some((element) => element?.type === 'SpreadElement') && values.elements.length === 1) return;
      if (!isSwap(pattern, values, context.sourceCode)) context.report({ node, messageId: 'packed' });
    };
    return {
      AssignmentExpression: (node) => check(node, node.left, node.right),
      VariableDeclarator: (node) => check(node, node.id, node.init),
    };
  },
};
