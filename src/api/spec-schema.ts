import * as z from "zod";
import { networkPolicySchema } from "./network-policy-schema.ts";
import { intOrString, text, textMap, volume } from "./pod-schema.ts";
import { driverSchema, executorSchema, secretKey, size } from "./role-schema.ts";

const NO_EFFECT = "Has no effect, as in kubeflow/spark-operator, and draws a warning. Use restartPolicy.";

function list(description: string): z.ZodOptional<z.ZodArray<z.ZodString>> {
  return z.array(text).optional().describe(description);
}

function count(description: string): z.ZodOptional<z.ZodInt32> {
  return z.int32().min(0).optional().describe(description);
}

function seconds(description: string): z.ZodOptional<z.ZodInt> {
  return z.int().min(1).optional().describe(description);
}

const deps = z.object({
  jars: list("Jars for the class path of driver and executors, as --jars."),
  files: list("Files for the working directory of driver and executors, as --files."),
  pyFiles: list("The .py, .zip and .egg files for the Python path, as --py-files."),
  archives: list("Archives to unpack into the working directory, as --archives. URL#alias names the directory."),
  packages: list("Maven coordinates, group:artifact:version, as --packages. The driver resolves them."),
  excludePackages: list("Dependencies of those packages to leave out, group:artifact, as --exclude-packages."),
  repositories: list("Further Maven repositories, as --repositories."),
});

const dynamicAllocation = z.object({
  enabled: z
    .boolean()
    .optional()
    .describe(
      "True turns it on, and false turns off a default or a file that has it on. If unset, the other fields count only where one of those has it on.",
    ),
  initialExecutors: z.int32().optional().describe("Executors to start with."),
  minExecutors: z.int32().optional().describe("The fewest executors."),
  maxExecutors: z.int32().optional().describe("The most executors."),
  shuffleTrackingEnabled: z.boolean().optional().describe("Keeps executors that hold shuffle data. Default true."),
  shuffleTrackingTimeout: z.int().optional().describe("How long they are kept for that, in milliseconds."),
});

const restartPolicy = z.object({
  type: z
    .enum(["Never", "OnFailure", "Always"])
    .optional()
    .describe(
      "Never (the default), OnFailure up to the counts below, or Always, which also repeats a run that succeeded.",
    ),
  onFailureRetries: count("Under OnFailure, how often a failed run is repeated. Unset means never."),
  onSubmissionFailureRetries: count(
    "Under OnFailure or supervise, how often a refused submission is repeated. Unset means never, or under supervise without limit.",
  ),
  onFailureRetryInterval: seconds(
    "Seconds from a failure to the next attempt, doubling while failures follow. Default 5.",
  ),
  onSubmissionFailureRetryInterval: seconds("The same for a refused submission. Default 5."),
  onOutOfMemory: z
    .object({
      factor: z.number().gt(1).max(10).describe("Multiplies heap and overhead at each such failure, such as 1.5."),
      maxMemory: size("The largest heap that this may lead to."),
    })
    .optional()
    .describe("Gives the next attempt more memory for the role that ran out of it. The spec is not edited."),
  lostDriverTimeoutSeconds: seconds(
    "Replaces a driver whose node does not confirm its end, this long after its grace period. It risks two drivers; unset, we wait for the node to be removed.",
  ),
});

const monitoring = z.object({
  exposeDriverMetrics: z.boolean().describe("Runs the exporter in the driver."),
  exposeExecutorMetrics: z.boolean().describe("Runs the exporter in the executors."),
  metricsProperties: text
    .optional()
    .describe("The text of Spark's metrics.properties. Default: a JMX sink and JVM sources."),
  metricsPropertiesFile: text.optional().describe("A metrics.properties in the image, to use instead."),
  prometheus: z
    .object({
      jmxExporterJar: text.describe("The path of the Prometheus JMX exporter agent in the image."),
      port: z.int32().min(1024).max(49151).optional().describe("The exporter's port. Default 8090."),
      portName: text.optional().describe("The container port's name. Default jmx-exporter."),
      configuration: text
        .optional()
        .describe("The text of the exporter's configuration. Default: rules for Spark's metrics."),
      configFile: text.optional().describe("An exporter configuration in the image, to use instead."),
    })
    .optional()
    .describe("The exporter. Without it, monitoring sets nothing."),
});

const ingressTls = z.object({
  hosts: list("The hosts that the certificate is for."),
  secretName: text.optional().describe("The Secret that holds the certificate."),
});

const exposure = {
  serviceType: text.optional().describe("The Service's type."),
  serviceLabels: textMap.optional().describe("Labels for the Service."),
  serviceAnnotations: textMap.optional().describe("Annotations for the Service."),
  ingressAnnotations: textMap.optional().describe("Annotations for the Ingress."),
  ingressTLS: z.array(ingressTls).optional().describe("TLS settings for the Ingress."),
};
const servicePort = z.int32().describe("The Service's port.");
const servicePortName = text.describe("That port's name.");

export const specSchema = z
  .object({
    type: z
      .enum(["Java", "Scala", "Python", "R"])
      .describe("The language. Spark itself goes by the ending of mainApplicationFile."),
    sparkVersion: text
      .default("")
      .describe("The Spark version of the image. Picks the defaults that differ between versions."),
    mode: z
      .enum(["cluster", "client", "in-cluster-client"])
      .default("cluster")
      .describe("The deploy mode. On Kubernetes the driver runs in a pod under both. in-cluster-client means client."),
    master: text
      .optional()
      .describe(
        "Unset or k8s: this cluster. local, local[N], local[*] or local[N,F]: one pod, without executors. spark://host:port, yarn or mesos://host:port: that cluster manager.",
      ),
    mainApplicationFile: text
      .min(1)
      .describe(
        "The jar, .py or .R file: a URL, local:///path for one in the image, or spark-internal for a class that is on the class path. spark-shell, pyspark-shell and spark-sql start a session to attach to.",
      ),
    mainClass: text.optional().describe("The class to run, as --class. Default: the Main-Class of the jar."),
    arguments: list(
      "The program's arguments. Kubernetes replaces $(NAME) with the driver's variable, such as SPARK_APPLICATION_ID, and $$ with $.",
    ),
    proxyUser: text.optional().describe("The user to impersonate, as --proxy-user."),
    image: text.optional().describe("The image of driver and executors."),
    imagePullPolicy: text.optional().describe("Always, IfNotPresent (the default) or Never."),
    imagePullSecrets: list("Secrets for pulling images."),
    pythonVersion: z.enum(["2", "3"]).optional().describe("Python's major version. Only Spark before 3.1 reads it."),
    memoryOverheadFactor: text
      .optional()
      .describe("Overhead as a share of the heap. Default 0.1, or 0.4 for Python and R."),
    sparkConf: textMap
      .optional()
      .describe("Spark properties, as --conf. Values are strings: quote numbers and booleans."),
    sparkConfFrom: z
      .array(
        z.object({
          name: text.describe("The property."),
          secretKeyRef: secretKey.describe("Where its value is."),
        }),
      )
      .optional()
      .describe("Spark properties whose values stay in Secrets until the driver's pod reads them."),
    hadoopConf: textMap.optional().describe("Hadoop properties. Each becomes spark.hadoop.<key>."),
    propertiesFile: z
      .object({
        configMap: text.min(1).describe("The ConfigMap's name."),
        key: text.min(1).describe("The key that holds the file."),
      })
      .optional()
      .describe("A file of Spark properties, as --properties-file. It ranks below sparkConf."),
    sparkConfigMap: text
      .optional()
      .describe(
        "A ConfigMap to serve as SPARK_CONF_DIR, for log4j2.properties and the like. Its spark-defaults.conf ranks below propertiesFile.",
      ),
    hadoopConfigMap: text.optional().describe("A ConfigMap to serve as HADOOP_CONF_DIR."),
    kerberos: z
      .object({
        principal: text.optional().describe("The principal to log in as, as --principal."),
        keytabSecret: secretKey.optional().describe("That principal's keytab, as --keytab."),
        krb5ConfigMap: text.optional().describe("A ConfigMap whose key krb5.conf becomes /etc/krb5.conf."),
      })
      .optional()
      .describe("Kerberos login for the driver."),
    deps: deps
      .optional()
      .describe("What the program needs beside its main file. The job's pods fetch it, never the operator."),
    pipedInput: z
      .boolean()
      .optional()
      .describe(
        "A session reads its input to the end, runs it as a file, and stops at the first error. `firesteel` sets this when its input is piped.",
      ),
    awaitUpload: z
      .boolean()
      .optional()
      .describe(
        "Holds each driver back until `firesteel submit`, which sets this, has copied large local files into its pod.",
      ),
    volumes: z.array(volume).optional().describe("Volumes. A pod gets those that one of its containers mounts."),
    nodeSelector: textMap.optional().describe("Node labels for driver and executors."),
    driver: driverSchema.default({}).describe("The driver's pod."),
    executor: executorSchema.default({}).describe("The executors' pods."),
    totalExecutorCores: z
      .int32()
      .min(1)
      .optional()
      .describe(
        "Cores across all executors, as --total-executor-cores. Gives the number of executors, unless executor.instances or sparkConf does.",
      ),
    dynamicAllocation: dynamicAllocation.optional().describe("Lets Spark add and remove executors with the load."),
    fastStart: z
      .boolean()
      .optional()
      .describe(
        "Starts driver and executors from the image's class-data archive, if it has one. Default: the operator's, which is off. An edit restarts nothing, and holds from the next attempt.",
      ),
    monitoring: monitoring.optional().describe("Spark's metrics for Prometheus, through the JMX exporter."),
    restartPolicy: restartPolicy.optional().describe("When the application runs again by itself."),
    supervise: z.boolean().optional().describe("Restarts a failed driver without limit, as --supervise."),
    failureRetries: z.int32().optional().describe(NO_EFFECT),
    retryInterval: z.int().optional().describe(NO_EFFECT),
    startDeadlineSeconds: seconds("Fails an attempt whose driver is not running after this long. Default none."),
    activeDeadlineSeconds: seconds("Fails an attempt whose driver has run for this long. Default none."),
    onStreamFailure: z
      .enum(["Warn", "Fail"])
      .optional()
      .describe(
        "When a streaming query dies and the driver lives on. Warn, the default, reports it. Fail also fails the attempt, so that supervise or restartPolicy restarts it. Either value marks the job as a stream.",
      ),
    readyWhen: z
      .enum(["Running", "Completed"])
      .optional()
      .describe("When the Ready condition turns true, and so what Helm's --wait and Flux wait for. Default Running."),
    timeToLiveSeconds: z.int().optional().describe("Deletes the application this long after it completed or failed."),
    suspend: z
      .boolean()
      .optional()
      .describe("True stops the run, or keeps it from starting. False starts a fresh one."),
    queue: text.optional().describe("The queue of YARN, Volcano or YuniKorn, as --queue. Kueue reads a label instead."),
    batchScheduler: text
      .optional()
      .describe("A gang scheduler: volcano, yunikorn, or the name of a scheduler with the coscheduling plugin."),
    batchSchedulerOptions: z
      .object({
        queue: text.optional().describe("The scheduler's queue, if spec.queue names none."),
        priorityClassName: text.optional().describe("The priority class of the group, and of its pods that have none."),
        resources: z
          .record(z.string(), intOrString)
          .optional()
          .describe("The group's size, instead of the computed one."),
      })
      .optional()
      .describe("Settings for batchScheduler."),
    driverPodDisruptionBudget: z.boolean().optional().describe("Shields the driver from voluntary eviction."),
    sparkUIOptions: z
      .object({ servicePort: servicePort.optional(), servicePortName: servicePortName.optional(), ...exposure })
      .optional()
      .describe("The Spark UI's Service and Ingress."),
    driverIngressOptions: z
      .array(
        z.object({
          servicePort,
          servicePortName,
          ingressURLFormat: text.optional().describe("The URL to serve it at."),
          ...exposure,
        }),
      )
      .optional()
      .describe("Further ports of the driver to expose."),
    networkPolicy: networkPolicySchema,
  })
  .describe("The Spark job to run.");

export type Spec = z.infer<typeof specSchema>;
export type RestartPolicy = z.infer<typeof restartPolicy>;
