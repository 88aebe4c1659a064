import { cases } from "../support/shell.js";

cases(
  "pathname expansion",
  [
    [
      "components are matched in turn",
      "echo */x ?/*/* */ a//* */../F",
      "a/x d/x a/b/y a/ d/ a//b a//x a/../F d/../F\n",
    ],
    [
      "a leading period must be written",
      "echo * .* ?g [.]g; shopt -s dotglob; echo * */x",
      "F a d .g .h ?g [.]g\n.g .h F a d .h/x a/x d/x\n",
    ],
    [
      ". and .. appear only without globskipdots",
      "shopt -u globskipdots; echo .*; shopt -s dotglob; echo *",
      ". .. .g .h\n.g .h F a d\n",
    ],
    ["quoted parts are literal", String.raw`: >'*x' >'[a]'; echo '*'* "[a"]* "a/"* \[*`, "*x [a] a/b a/x [a]\n"],
    ["a dangling link is a match but no folder", "ln -s no l; ln -s a m; echo [lm] [lm]/ [lm]/x", "l m m/ m/x\n"],
    ["nocaseglob applies only to wild components", "shopt -s nocaseglob; echo f* A/* [A]/X*", "F A/* a/x\n"],
    ["groups", "shopt -s extglob\necho !(a|d) @(.g|F) +([a-d])/x ?(z).g", "F .g F a/x d/x .g\n"],
    [
      "globstar",
      "shopt -s globstar; echo **; echo **/; echo **/x; echo a/**; echo */**; echo **/**/y",
      "F a a/b a/b/y a/x d d/x\na/ a/b/ d/\na/x d/x\na/ a/b a/b/y a/x\na a/b a/b/y a/x d d/x\na/b/y\n",
    ],
    [
      "globstar does not descend links",
      "ln -s .. a/up; shopt -s globstar; echo **/y a/**",
      "a/b/y a/ a/b a/b/y a/up a/x\n",
    ],
    ["without globstar two stars are one", "echo **/x", "a/x d/x\n"],
    [
      "GLOBIGNORE drops matches and shows hidden files",
      "GLOBIGNORE='[[:upper:]]:d/*:*y'; echo * */* a/b/*; unset GLOBIGNORE; echo *",
      ".g .h a d .h/x a/b a/x a/b/y\nF a d\n",
    ],
    ["a bracket cannot hold a slash", "shopt -s nullglob; echo a[/]x z[a]", "a[/]x\n"],
    [
      "absurd nesting is refused",
      "shopt -s extglob; p=$(printf '@(%.0s' {1..200000}); echo $p",
      "",
      { status: 1, stderr: /nested too deeply/, bash: false },
    ],
    ["names that are not UTF-8", String.raw`: >$'q\xff'; printf '%q\n' q?`, "$'q\\377'\n"],
  ],
  { stderr: "", files: { "a/b/y": "", "a/x": "", "d/x": "", ".h/x": "", ".g": "", F: "" } },
);
