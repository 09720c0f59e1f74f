import assert from "node:assert/strict";
import fc from "fast-check";
import { format } from "../../server/src/syntax/format";
import { propertySettings } from "../support/property";
import { randomPrograms } from "../support/random-programs";
import { randomTexts } from "./spellings";
import { commentsOf, read } from "./support";

const CASES: [string, string][] = [
  ["x:=- 1;while(x<3){x+=2*( y-1 );}", "x := -1;\nwhile (x < 3) {\n  x += 2 * (y - 1);\n}\n"],
  [
    "if(a>0)\n{\nx++;\n}\nelse if(a<0){}else{print(a,b);}",
    "if (a > 0) {\n  x++;\n} else if (a < 0) { } else {\n  print(a, b);\n}\n",
  ],
  ["WHILE x≠0 DO x:=x−1;skip OD", "WHILE x ≠ 0 DO\n  x := x − 1;\n  skip\nOD\n"],
  [
    "if a>0 then skip elif b>0 then halt else skip fi",
    "if a > 0 then\n  skip\nelif b > 0 then\n  halt\nelse\n  skip\nfi\n",
  ],
  ["if [a>0]^1 then [skip]^2 else halt", "if [a > 0]^1 then [skip]^2 else halt\n"],
  [
    "repeat x-- until x<0; do{x++;}while(x<0);",
    "repeat\n  x--\nuntil x < 0;\ndo {\n  x++;\n} while (x < 0);\n",
  ],
  ["for(i=0;i<n;i++)\nskip;", "for (i = 0; i < n; i++)\n  skip;\n"],
  ["proc f(n)\nvar t;\nbegin return n end", "proc f(n)\n  var t;\nbegin\n  return n\nend\n"],
  ["// a\n\n\n\nif (?) {\n\nskip;   // b\n// c\n}", "// a\n\nif (?) {\n  skip; // b\n  // c\n}\n"],
  ["assert(a>0&&\nb>0)", "assert(a > 0 &&\n    b > 0)\n"],
  ["\ufeffx:=1;y:=2\r\n", "\ufeffx := 1;\r\ny := 2\r\n"],
  ["x:=(1", "x:=(1"],
  ["", ""],
];

suite("formatting", () => {
  for (const [text, formatted] of CASES) {
    test(JSON.stringify(text), () => assert.equal(format(text, "  "), formatted));
  }

  test("is idempotent, and keeps the tree, the comments and the spelling", () => {
    const programs = fc.oneof(randomTexts, randomPrograms({ arrays: true, procedures: true }));
    const holds = (text: string) => {
      const formatted = format(`  ${text}`, "\t");
      assert.doesNotMatch(formatted, /^ /);
      assert.equal(format(formatted, "\t"), formatted);
      assert.equal(read(formatted), read(text));
      assert.deepEqual(commentsOf(formatted), commentsOf(text));
      assert.equal(formatted.replace(/\s/g, ""), text.replace(/\s/g, ""));
    };
    fc.assert(fc.property(programs, holds), propertySettings(40));
  });
});
