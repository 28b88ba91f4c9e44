import type { Rule } from "./rule.ts";

const UNKNOWN_HOST = /^(java\.net\.UnknownHostException|[\w.]+: .*\[Errno -[235]\]|\S+\.UnresolvedAddressException)/;
const NO_ANSWER =
  /^(java\.net\.(ConnectException|NoRouteToHostException|SocketException: Network is unreachable|SocketTimeoutException: [cC]onnect)|\S+\.ConnectTimeoutException|[\w.]+: .*\[Errno (101|110|111|113)\])/;
// A proxy that is starting may also take the connection and then drop it, or say nothing.
const NO_API = new RegExp(
  String.raw`${NO_ANSWER.source}|^(java\.net\.Socket\w+|\S+TimeoutException|java\.io\.InterruptedIOException|javax\.net\.ssl\.\w+: .*(timed out|terminated the handshake)|\S+: Connection was closed)`,
);
const CALLING_THE_API = /io\.fabric8\.kubernetes\.client\.KubernetesClientException/;
const CALLING_THE_DRIVER = /ExecutorBackend\$\.(\$anonfun\$)?run/;

export const NETWORK: Rule[] = [
  {
    sign: "The driver's account may not do something",
    match:
      /^io\.fabric8\.\S+: .*User "system:serviceaccount:[^:]+:(?<account>[^"]+)" cannot (?<verb>\w+) resource "(?<resource>[\w/]+)/,
    reason: "DriverForbidden",
    says: "The driver's service account, {account}, may not {verb} {resource}",
    quotesNothing: true,
  },
  {
    sign: "The API server does not answer, and the driver's pod has a sidecar",
    match: new RegExp(`${NO_API.source}|${UNKNOWN_HOST.source}`),
    within: CALLING_THE_API,
    when: { sidecars: /./ },
    reason: "ApiServerUnreachable",
    says: "the driver could not reach the API server, as happens while a mesh's proxy is not ready; its pod also runs {sidecars}",
    remedy:
      "If the sidecar is a network proxy, make the driver wait for the proxy. For Istio, set the annotation proxy.istio.io/config in spec.driver.annotations to '{\"holdApplicationUntilProxyStarts\": true}'. For Linkerd, set the annotation config.linkerd.io/proxy-await in spec.driver.annotations to enabled. Move a proxy of your own to spec.driver.initContainers, with restartPolicy: Always and a startupProbe.",
  },
  {
    sign: "The API server's name is unknown",
    match: UNKNOWN_HOST,
    within: CALLING_THE_API,
    reason: "ApiServerUnreachable",
    says: "the driver could not reach the API server",
    remedy: "Check the cluster's DNS, spec.driver.dnsConfig, and that the namespace's NetworkPolicies let port 53 out.",
  },
  {
    sign: "The API server does not answer",
    match: NO_API,
    within: CALLING_THE_API,
    reason: "ApiServerUnreachable",
    says: "the driver could not reach the API server",
  },
  {
    sign: "An executor cannot reach the driver",
    match: /^java\.io\.IOException: (Failed to connect|Connecting) to /,
    within: CALLING_THE_DRIVER,
    reason: "ExecutorsFailing",
    says: "it could not reach the driver",
    remedy:
      "Check the executors' DNS, and that NetworkPolicies and any mesh let the executors reach the driver on spark.driver.port and spark.driver.blockManager.port. The program must not set spark.driver.host or spark.driver.bindAddress.",
  },
  {
    sign: "PKIX path building failed",
    match: /^\S+Exception: PKIX path building failed/,
    reason: "ServiceUnreachable",
    says: "the JVM on {where} does not trust a server's certificate",
    remedy:
      "Mount a trust store that has the server's certificate authority, and add -Djavax.net.ssl.trustStore=PATH to spec.driver.javaOptions and spec.executor.javaOptions.",
  },
  {
    sign: "S3's endpoint does not answer",
    match: new RegExp(`${NO_ANSWER.source}|${UNKNOWN_HOST.source}`),
    within: /org\.apache\.hadoop\.fs\.s3a\./,
    reason: "ServiceUnreachable",
    says: "S3 could not be reached",
    remedy:
      "Check fs.s3a.endpoint in spec.hadoopConf, and that the pod can reach that address. Most stores other than Amazon's also need fs.s3a.path.style.access.",
  },
  {
    sign: "HDFS's host or nameservice is unknown",
    match: UNKNOWN_HOST,
    within: /org\.apache\.hadoop\.hdfs\.|IllegalArgumentException: java\.net\.UnknownHostException/,
    reason: "ServiceUnreachable",
    says: "the name in an hdfs:// URL is no host and no configured nameservice",
    remedy: "Give the cluster's hdfs-site.xml and core-site.xml in spec.hadoopConfigMap, or correct the host name.",
  },
  {
    sign: "The Hive metastore does not answer",
    match: /^MetaException: .{0,20}Could not connect to meta store using any of the URIs/,
    reason: "ServiceUnreachable",
    says: "the Hive metastore could not be reached",
    remedy: "Check spark.hadoop.hive.metastore.uris, or hive-site.xml, and that the pod can reach the metastore.",
  },
  {
    sign: "Another host is unknown",
    match: UNKNOWN_HOST,
    reason: "ServiceUnreachable",
    says: "a host's name could not be resolved on {where}",
    remedy:
      "Check the host name. A Service of another namespace is NAME.NAMESPACE.svc, and spec.{role}.hostAliases gives a name an address.",
  },
  {
    sign: "Nothing answers on localhost",
    match: NO_ANSWER,
    within: /(Exception|Error): .*\b(localhost|127\.0\.0\.1)[:/]/,
    reason: "ServiceUnreachable",
    says: "nothing answers at localhost on {where}",
    remedy: "In a pod, localhost is the pod itself. Give the program the server's Service or host name.",
  },
  {
    sign: "An HTTP error",
    match:
      /^(?:\S+HTTPError: (?:HTTP Error )?|java\.io\.IOException: Server returned HTTP response code: )(?<status>[45]\d\d)\b/,
    reason: "ProgramFailed",
    says: "a server answered with HTTP status {status}",
  },
  {
    sign: "Another server does not answer",
    match: NO_ANSWER,
    reason: "ServiceUnreachable",
    says: "a server refused {where} or did not answer",
  },
];
