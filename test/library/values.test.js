import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, before, describe, it } from "node:test";
import { openShell } from "42sh";
import fc from "fast-check";
import { scratchFolder } from "../support/shell.js";

const HOSTILE = [
  ...[" ", "\t", "\n", "'", '"', "\\", "`", "$", "*", "?", "~", "#", ";", "&", "|", "(", ")", "{", "}", "!", "-", "="],
  ...["$(: >ran)", "`: >ran`", "a[$(: >ran)]", "; : >ran #", "\nE\n", "\nEND_OF_DOCUMENT\n", "${HOME}", "{a,b}", "[a]"],
  ...["\\\n", "\r\n", "\x01", "\x7f", "é", "日", "\u0100", "😀", "%s", "a", "@(a)", "<(: >ran)"],
];
const hostile = fc.array(fc.constantFrom(...HOSTILE), { maxLength: 6 }).map((pieces) => pieces.join(""));

/** Each prints `<`, the value at `§`, and `>`. */
const DATA_PLACES = [
  "printf '<%s>' §",
  'printf %s "<§>"',
  "printf %s '<§>'",
  "printf %s $'\\x3c§\\x3e'",
  'printf %s $"<§>"',
  'x=§; printf %s "<$x>"',
  'f() { local x=§; printf %s "<$x>"; }; f',
  'a=(§); printf "<%s>" "${a[@]}"',
  'declare -A m=([k]=§); printf %s "<${m[k]}>"',
  'for x in §; do printf %s "<$x>"; done',
  "printf '<%s>' ${unset:-§}",
  'printf %s "<${unset:-§}>"',
  'x=.; printf %s "<${x/./§}>"',
  'x=§.; x=${x#§}; [[ $x = . ]] && printf "<%s>" §',
  'case § in §.) ;; §) printf "<%s>" §; esac',
  '[[ .§ == .§ && .§ =~ ^.§$ ]] && printf "<%s>" §',
  'printf %s "$(printf "<%s>" §)"',
  'printf %s "`printf "<%s>" §`"',
  "printf '<%s>' {§,§} | head -c $(printf '<%s>' § | wc -c)",
  'IFS= read -rd "" x <<< §.; printf "<%s>" "${x%.?}"',
  'IFS= read -rd "" x <<E\n<§>\nE\nprintf %s "${x%?}"',
  "IFS= read -rd '' x <<'E'\n$a `b` \\\\<§>\\\nE\n[[ $x = '$a `b` \\\\'* ]] && printf %s \"${x:9:-2}\"",
  'IFS= read -rd "" x <<-"E F"\n\t<§>\n\tE F\nprintf %s "${x%?}"',
];

const ARITHMETIC_PLACES = [
  ...["echo $((§))", "echo $[§]", "((x = §)); echo $x", "for ((x = §; ; )); do echo $x; break; done"],
  ...['echo $(("§"))', "echo $((${unset:-§}))", "a=(0 1 2); echo ${a[§]}", "a=(); a[§]=x; echo ${!a[@]}"],
  ...["a=([§]=x); echo ${!a[@]}", "a=(); declare a[§]=x; echo ${!a[@]}", "x=0123; echo ${x:§:1}", "x=222; echo ${x:§}"],
  ...[
    "[[ § -eq 2 ]] && echo 2",
    "[[ 2 -ge '§' ]] && echo 2",
    "a=(0 1 2); [[ -v a[§] ]] && echo 2",
    "cat <<E\n$((§))\nE",
  ],
];

/** What `x` is beforehand, or a variable of the shell's own that takes its place. */
const STATES = [
  ...[
    ":",
    "declare -i x",
    "x=(1)",
    "declare -A x",
    "declare -ai x=(1)",
    "declare -n x",
    "declare -i y; declare -n x=y",
  ],
  ...["RANDOM", "SRANDOM", "OPTIND", "SECONDS", "HISTCMD", "BASHPID", "PS4"],
];
const ASSIGNING_PLACES = [
  ...[
    "x=§",
    "x+=§",
    "x=§ :",
    "x+=§ true",
    "x=(§)",
    "x+=([1]=§)",
    "x[0]=§",
    "x=${y:-§}",
    ": ${x:=§}",
    "for x in §; do :; done",
  ],
  ...[
    "declare x=§",
    "declare 'x=§'",
    "declare -a x=§",
    "declare -A x=§",
    "declare -i x=§",
    "declare -n x=§",
    "declare x=(§)",
  ],
  ...["declare -a x='(§)'", "export x=§", "readonly x=§", "f() { local -I x=§; }; f"],
];
const CODE = ["a[$(: >ran)]", "($(: >ran))", "([$(: >ran)]=1)", "`: >ran`", "(<(: >ran))"];

describe("values in templates", { timeout: 120_000 }, () => {
  const cwd = scratchFolder();
  let shell;
  before(async () => (shell = await openShell({ cwd })));
  after(() => shell.close());

  function fill(script, value) {
    const raw = script.split("§");
    return shell.sh(Object.assign([...raw], { raw }), ...raw.slice(1).map(() => value));
  }

  for (const script of DATA_PLACES) {
    it(`are exactly their own bytes in ${JSON.stringify(script)}`, async () => {
      const property = fc.asyncProperty(hostile, async (value) => (await fill(script, value).text()) === `<${value}>`);
      await fc.assert(property, { seed: 42, numRuns: 40 });
      assert.deepEqual(readdirSync(cwd), []);
    });
  }

  for (const script of ARITHMETIC_PLACES) {
    it(`must be integers in ${JSON.stringify(script)}`, async () => {
      for (const value of [2, 2n, "2"]) assert.equal(await fill(script, value).text(), "2\n");
      for (const value of ["a[$(: >ran)]", "x", "", 1.5, "1+1"])
        await assert.rejects(fill(script, value), /an integer/);
      assert.deepEqual(readdirSync(cwd), []);
    });
  }

  for (const state of STATES) {
    it(`never run when they are assigned after ${JSON.stringify(state)}`, async () => {
      const name = /^[A-Z]\w*$/.test(state) ? state : "x";
      for (const place of ASSIGNING_PLACES) {
        const script = `(${name === "x" ? state : `: $${name}`}; ${place}; set -x; : $x) 2>&-`.replace(
          /\bx\b(?!;)|(?<=\$)x/g,
          name,
        );
        for (const value of CODE) await fill(script, value).catch(() => undefined);
        assert.deepEqual(readdirSync(cwd), [], script);
      }
    });
  }

  it("may be numbers for the shell's integers, and are text for an array's first element", async () => {
    assert.equal(await shell.sh`(OPTIND=${3}; declare -i n=${"0x2*3"}; echo $OPTIND $n)`.text(), "3 6\n");
    assert.equal(await shell.sh`(a=(1 2); declare a=${"($b c)"}; printf '<%s>' "\${a[@]}")`.text(), "<($b c)><2>");
  });

  it("are their own characters inside the brackets of a regular expression or a pattern", async () => {
    const letters = fc.constantFrom(..."az^]-[:.=\\m!|*é");
    const property = fc.asyncProperty(fc.array(letters, { minLength: 1 }), letters, async (set, letter) => {
      const value = set.join("");
      const call = shell.sh`LC_ALL=C.UTF-8; c=${letter}; [[ $c =~ ^[${value}]$ ]]; printf $?; [[ $c =~ ^[^"0${value}"]$ ]]; printf $?; [[ $c = [${value}] ]]; printf $?`;
      return (await call.text()) === (set.includes(letter) ? "010" : "101");
    });
    await fc.assert(property, { seed: 42, numRuns: 200 });
  });

  it("may be negative next to a minus sign, and any text in a command inside arithmetic", async () => {
    assert.equal(await shell.sh`x=1; echo $((x-${-2} + $(printf ${"a b"} | wc -c)))`.text(), "6\n");
  });

  it("give a word for each element of an array", async () => {
    assert.equal(await shell.sh`printf '<%s>' ${["a b", "", 3]} ${[]} x${["1", "2"]}y`.text(), "<a b><><3><x1><2y>");
    await assert.rejects(shell.sh`x=${["a"]}`, /value 1 is an array, in a place that takes a single word/);
  });

  it("may be bytes that are not UTF-8", async () => {
    assert.deepEqual([...(await shell.sh`printf %s ${Uint8Array.of(0xff, 0x80)}`).stdoutBytes], [0xff, 0x80]);
  });

  it("do not join a dollar sign or a name before them", async () => {
    assert.equal(
      await shell.sh`x=1; echo $${"x"} "$${"x"}" '$${"x"}' $x${"y"} $$${""} | tr -d 02-9`
        .text()
        .then((text) => text.slice(0, 11)),
      "$x $x $x 1y",
    );
  });

  it("are refused before anything runs if they are not data", async () => {
    for (const value of [undefined, null, {}, true, NaN, () => 1, "a\0b", [["a"]], [undefined]]) {
      await assert.rejects(fill(": >ran; echo §", value), { name: "TypeError", message: /^value 1 / });
    }
    assert.deepEqual(readdirSync(cwd), []);
  });

  it("are refused where no data can go", async () => {
    for (const script of ["echo ${§}", "§() { :; }", "for § in a; do :; done", "cat <<§\nx", ": # §", "echo ${x@§}"]) {
      await assert.rejects(fill(script, "a"), /value 1 is in a place that cannot hold data/);
    }
  });

  it("leave the template raw, except for what JavaScript makes one escape", async () => {
    assert.equal(await shell.sh`x=1; printf '%s\n' \${x} \`echo b\` \\ 'a\b' \$x`.text(), "1\nb\n\\\na\\b\n$x\n");
  });
});
