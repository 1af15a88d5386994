// Fails if @asyncapi/parser finds an error in the file.
const { Parser, fromFile } = require("@asyncapi/parser");

fromFile(new Parser(), process.argv[2])
  .parse()
  .then(({ diagnostics }) => {
    for (const error of diagnostics.filter((each) => each.severity === 0)) {
      console.error(`${error.path.join("/")}: ${error.message}`);
      process.exitCode = 1;
    }
  });
