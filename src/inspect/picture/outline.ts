/**
 * What a picture shows of a tree. It keeps what a reader would point at: a simple command is one box with its
 * words, and only assignments, redirections and the commands inside words hang below it.
 */
import { Printer } from "../../syntax/printer.ts";
import type * as tree from "../../syntax/tree.ts";
import { children, walk } from "../../syntax/walk.ts";
import { shorten, visible } from "../visible.ts";

export type Role =
  | "sequence"
  | "operator"
  | "control"
  | "function"
  | "command"
  | "word"
  | "assignment"
  | "redirect"
  | "substitution"
  | "test";

export interface Box {
  role: Role;
  /** Pieces of the label, between which a line may break. */
  label: string[];
  edges: Edge[];
  /** Of a command. */
  line?: number;
}

export interface Edge {
  name: string;
  box: Box;
}

const LONGEST_WORD = 32;
const MOST_WORDS = 24;

/** The commands inside a word get boxes of their own, so the word only shows where they go. */
class LabelPrinter extends Printer {
  protected override substitution(): string {
    return "\xe2\x80\xa6";
  }
}

const printer = new LabelPrinter("parts", "inline");

function box(role: Role, label: string | string[], edges: Edge[] = []): Box {
  const pieces = [label].flat();
  const shown = pieces.slice(0, MOST_WORDS).map((piece) => shorten(visible(piece), LONGEST_WORD));
  return {
    role,
    label: pieces.length > MOST_WORDS ? [...shown, `… ${pieces.length - MOST_WORDS} more`] : shown,
    edges,
  };
}

function edge(name: string, box: Box): Edge {
  return { name, box };
}

function substitutions(nodes: readonly tree.Node[]): Edge[] {
  const edges: Edge[] = [];
  for (const root of nodes) {
    walk(root, (node) => {
      if (
        node.kind !== "CommandSubstitution" &&
        node.kind !== "InlineSubstitution" &&
        node.kind !== "ProcessSubstitution"
      )
        return true;
      edges.push(edge("expands", box("substitution", printer.part(node), [edge("", outline(node.body))])));
      return false;
    });
  }
  return edges;
}

function words(role: Role, list: readonly tree.Word[]): Box {
  return box(
    role,
    list.map((word) => printer.word(word)),
    substitutions(list),
  );
}

function arithmetic(word: tree.Word): Box {
  return box("test", printer.word(word).trim().split(/\s+/), substitutions([word]));
}

function redirect(node: tree.Redirect): Edge {
  const text = node.body === undefined ? [] : [edge("text", words("word", [node.body]))];
  return edge("redirect", box("redirect", printer.redirect(node), [...substitutions([node.target]), ...text]));
}

function assignment(node: tree.Assignment): Box {
  return box("assignment", printer.assignment(node), substitutions([node]));
}

function test(node: tree.Test): Box {
  switch (node.kind) {
    case "UnaryTest":
      return box("test", [node.operator, printer.word(node.operand)], substitutions([node]));
    case "BinaryTest":
      return box("test", [printer.word(node.left), node.operator, printer.word(node.right)], substitutions([node]));
    case "LogicalTest":
      return box("operator", node.operator, [edge("left", test(node.left)), edge("right", test(node.right))]);
    case "NotTest":
      return box("operator", "!", [edge("", test(node.operand))]);
    case "GroupedTest":
      return test(node.operand);
  }
}

function numbered(commands: readonly tree.Command[]): Edge[] {
  return commands.map((command, index) => edge(commands.length > 1 ? String(index + 1) : "", outline(command)));
}

export function outline(node: tree.Command): Box {
  const result = withoutRedirects(node);
  if ("redirects" in node) result.edges.push(...node.redirects.map(redirect));
  if (node.kind !== "List") result.line ??= firstLine(node);
  return result;
}

/** The line that bash reports for a subshell, or for what holds one, can be that of its end. */
function firstLine(node: tree.Command): number {
  const inner = children(node).find((child) => "line" in child);
  return inner ? Math.min(node.line, firstLine(inner as tree.Command)) : node.line;
}

function withoutRedirects(node: tree.Command): Box {
  const body = (command: tree.Command): Edge => edge("body", outline(command));
  switch (node.kind) {
    case "List":
      return node.commands.length === 1 && node.commands[0]
        ? outline(node.commands[0])
        : box("sequence", "list", numbered(node.commands));
    case "Background":
      return box("operator", "background &", numbered([node.command]));
    case "AndOr":
      return node.commands
        .map(outline)
        .reduce((left, right, index) =>
          box("operator", node.operators[index - 1] ?? "", [edge("left", left), edge("right", right)]),
        );
    case "Pipeline": {
      const label = [node.timed && "time", node.negated && "!", node.commands.length > 1 && "pipeline"];
      return box(
        "operator",
        label.filter((piece) => typeof piece === "string"),
        numbered(node.commands),
      );
    }
    case "SimpleCommand":
      return simple(node);
    case "FunctionDefinition":
      return box("function", ["function", printer.word(node.name)], [body(node.body)]);
    case "Coproc":
      return box("operator", node.name ? ["coproc", printer.word(node.name)] : "coproc", numbered([node.command]));
    case "Group":
      return box("sequence", "{ group }", numbered(node.body.commands));
    case "Subshell":
      return box("sequence", "( subshell )", numbered(node.body.commands));
    case "If": {
      const edges = node.branches.flatMap(({ condition, body }, index) => [
        edge(index === 0 ? "condition" : "elif", outline(condition)),
        edge("then", outline(body)),
      ]);
      return box("control", "if", node.otherwise ? [...edges, edge("else", outline(node.otherwise))] : edges);
    }
    case "While":
      return box("control", node.until ? "until" : "while", [
        edge("condition", outline(node.condition)),
        body(node.body),
      ]);
    case "For":
    case "Select": {
      const list = node.words ? [edge("in", words("word", node.words))] : [];
      return box("control", [node.kind.toLowerCase(), printer.word(node.variable)], [...list, body(node.body)]);
    }
    case "ArithmeticFor": {
      const clauses = (["initial", "condition", "step"] as const).filter((name) => node[name].text.trim() !== "");
      return box("control", "for (( ))", [
        ...clauses.map((name) => edge(name, arithmetic(node[name]))),
        body(node.body),
      ]);
    }
    case "Case":
      return box("control", "case", [edge("word", words("word", [node.subject])), ...node.items.map(caseItem)]);
    case "ArithmeticCommand":
      return box("control", "(( ))", [edge("expression", arithmetic(node.expression))]);
    case "ConditionalCommand":
      return box("control", "[[ ]]", [edge("test", test(node.test))]);
  }
}

function caseItem({ patterns, body, terminator }: tree.CaseItem): Edge {
  const label = patterns.map((pattern, index) => (index > 0 ? "| " : "") + printer.word(pattern));
  const action =
    body.commands.length > 0 ? [edge(terminator === ";;" ? "body" : `body ${terminator}`, outline(body))] : [];
  return edge("pattern", box("test", label, [...substitutions(patterns), ...action]));
}

function simple(node: tree.SimpleCommand): Box {
  const assignments = node.assignments.map(assignment);
  if (node.words.length === 0 && assignments.length === 1 && assignments[0]) return assignments[0];
  const result = node.words.length > 0 ? words("command", node.words) : box("sequence", "no command");
  result.edges.unshift(...assignments.map((box) => edge("assign", box)));
  return result;
}
