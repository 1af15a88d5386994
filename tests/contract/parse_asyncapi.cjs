// Prints what @asyncapi/parser makes of a file: its errors, and each channel's payload title.
const { Parser, fromFile } = require("@asyncapi/parser");

fromFile(new Parser(), process.argv[2])
  .parse()
  .then(({ document, diagnostics }) => {
    const errors = diagnostics
      .filter((each) => each.severity === 0)
      .map((each) => `${each.path.join("/")}: ${each.message}`);
    const payloads = (document?.channels().all() ?? []).map((channel) => [
      channel.address(),
      channel.messages().all()[0].payload().title() ?? null,
    ]);
    console.log(JSON.stringify({ errors, payloads: Object.fromEntries(payloads) }));
  });
