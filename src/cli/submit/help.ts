export const SUBMIT_HELP = `Usage: firesteel submit [options] <jar | .py file | .R file> [arguments]
       firesteel submit run-example [options] CLASS [arguments]
       firesteel spark-shell | pyspark | spark-sql [options]
       firesteel submit --kill ID | --status ID

Takes spark-submit's options, and runs the job as a SparkApplication. A path without
a scheme is a file on this machine, and is sent along; local:///path is one in the image.

Where and how:
  --master URL               local[N], spark://, yarn, mesos:// or k8s:// (default: the current context)
  --deploy-mode MODE         client (the default) shows the driver's output, and Ctrl-C stops the job;
                             cluster shows progress, and may be left
  --image IMAGE              default: spark.kubernetes.container.image, here or in the operator
  --spark-version VERSION    of that image, if its tag does not say
  -n, --namespace NAME       also --context NAME and --kubeconfig FILE, as in kubectl
  --dry-run                  print the manifest instead
  --follow                   show the driver's output in cluster mode too
  --no-wait                  return as soon as the job is handed over
  --keep-paths               take no argument for a path on this machine
  -v, --verbose              print each property and where it came from

As in spark-submit:
  --class  --name  --proxy-user  --supervise  --queue  --principal  --keytab
  --jars  --files  --py-files  --archives  --packages  --exclude-packages  --repositories
  -c, --conf  --properties-file  --extra-properties-file  --load-spark-defaults
  --driver-memory  --driver-cores  --driver-java-options  --driver-class-path  --driver-library-path
  --executor-memory  --executor-cores  --num-executors  --total-executor-cores`;
