// Node's BigInt behind the line protocol: two lines in, one line out.
//   mulproof check "exec:node examples/bigint.js" --kind int-mul --max-bits 16384
let first = null;
require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  if (first === null) {
    first = BigInt(line);
  } else {
    console.log(String(first * BigInt(line)));
    first = null;
  }
});
