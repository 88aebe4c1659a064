/** Visiting the nodes of a tree, in source order. */

import type { Node, Operation } from "./tree.ts";

type Child = Node | undefined;

function operands(operation: Operation | undefined): Child[] {
  switch (operation?.kind) {
    case "Default":
      return [operation.word];
    case "Trim":
    case "ChangeCase":
      return [operation.pattern];
    case "Replace":
      return [operation.pattern, operation.replacement];
    case "Slice":
      return [operation.offset, operation.length];
    default:
      return [];
  }
}

/** Everything below a node but its redirections. */
function contents(node: Node): readonly Child[] {
  switch (node.kind) {
    case "Literal":
    case "Escaped":
    case "SingleQuoted":
    case "NameList":
    case "Backquoted":
    case "BadSubstitution":
      return [];
    case "Word":
    case "DoubleQuoted":
      return node.parts;
    case "Parameter":
      return [node.subscript, ...operands(node.operation)];
    case "CommandSubstitution":
    case "InlineSubstitution":
    case "ProcessSubstitution":
    case "Group":
    case "Subshell":
      return [node.body];
    case "ArithmeticExpansion":
    case "ArithmeticCommand":
      return [node.expression];
    case "ArrayLiteral":
      return node.elements;
    case "ArrayElement":
      return [node.key, node.value];
    case "Assignment":
      return [node.subscript, node.value];
    case "Redirect":
      return [node.target, node.body];
    case "CaseItem":
      return [...node.patterns, node.body];
    case "UnaryTest":
    case "NotTest":
    case "GroupedTest":
      return [node.operand];
    case "BinaryTest":
    case "LogicalTest":
      return [node.left, node.right];
    case "List":
    case "AndOr":
    case "Pipeline":
      return node.commands;
    case "Background":
      return [node.command];
    case "SimpleCommand":
      return [...node.assignments, ...node.words];
    case "FunctionDefinition":
      return [node.name, node.body];
    case "Coproc":
      return [node.name, node.command];
    case "If":
      return [...node.branches.flatMap(({ condition, body }) => [condition, body]), node.otherwise];
    case "While":
      return [node.condition, node.body];
    case "For":
    case "Select":
      return [node.variable, ...(node.words ?? []), node.body];
    case "ArithmeticFor":
      return [node.initial, node.condition, node.step, node.body];
    case "Case":
      return [node.subject, ...node.items];
    case "ConditionalCommand":
      return [node.test];
  }
}

/** The nodes directly below this one. A command's redirections come last. */
export function children(node: Node): Node[] {
  const found = contents(node).filter((child) => child !== undefined);
  return "redirects" in node ? found.concat(node.redirects) : found;
}

/** Calls `visit` on the node and on all below it, parents first. Returning false skips a node's children. */
export function walk(node: Node, visit: (node: Node, parent: Node | undefined) => unknown, parent?: Node): void {
  if (visit(node, parent) === false) return;
  for (const child of children(node)) walk(child, visit, node);
}
