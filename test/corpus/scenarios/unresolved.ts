// Values that are right, in a form that Spark does not use or resolve.
import { once } from "node:events";
import { createServer } from "node:http";
import { merge } from "../../support/specs.ts";
import { HOST_IP } from "../../support/target.ts";
import { BOTH, withVariable } from "../parts.ts";

/** It lets in any request that has a login. */
async function behindALogin({ onTestFinished }) {
  const server = createServer(({ headers }, response) =>
    response.writeHead(headers.authorization ? 200 : 401, { "www-authenticate": 'Basic realm="files"' }).end(),
  );
  await once(server.listen(0, HOST_IP), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address() as any;
  return { type: "Python", mainApplicationFile: `http://ada:right-horse@${HOST_IP}:${port}/main.py` };
}

export default {
  "login-in-a-url": {
    spec: behindALogin,
    on: BOTH,
    reason: "DependencyDownloadFailed",
    message: /401/,
    remedy: /^Spark does not send the user and password of a URL\. .*spec\.driver\.initContainers/,
  },
  "shell-variable-in-an-argument": {
    python: `open(sys.argv[1])`,
    spec: merge(withVariable("DATA", "/etc"), { arguments: ["${DATA}/hosts"] }),
    reason: "ProgramFailed",
    message: /FileNotFoundError/,
    remedy: /^No shell reads spec\.arguments, so \$\{DATA\} stays as it is\. Write \$\(DATA\)/,
  },
};
