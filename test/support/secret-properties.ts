// Properties, and whether each holds a secret. The program and the chart must agree on them.
const S3 = "spark.hadoop.fs.s3a";
const ACCOUNT = "data.dfs.core.windows.net";

export const SECRET_PROPERTIES = {
  [`${S3}.secret.key`]: "hunter22",
  [`${S3}.bucket.logs.access.key`]: "hunter22",
  [`${S3}.session.token`]: "hunter22",
  [`spark.hadoop.fs.azure.account.key.${ACCOUNT}`]: "hunter22",
  [`spark.hadoop.fs.azure.sas.box.${ACCOUNT}`]: "hunter22",
  "spark.authenticate.secret": "hunter22",
  "spark.ssl.keyStorePassword": "123456",
  "spark.sql.catalog.lake.credential": "id:hunter22",
  "spark.executorEnv.DB_PASS": "hunter22",
  "spark.my.password": "hunter22${env.MORE}",
  "spark.driver.extraJavaOptions": "-Xss4m -Ddb.password=hunter22",
  "spark.my.jdbc": "jdbc:postgresql://db/x?user=me&password=hunter22",
  "spark.executor.extraJavaOptions": "-Ddb.url=jdbc:postgresql://db/x?password=hunter22",
  "spark.my.dsn": "host=db,password=hunter22",
  "spark.my.oracle": "jdbc:oracle:thin:me/hunter22@db:1521/x",
  "spark.jars.repositories": "https://me:hunter22@repo.test/maven",
  "spark.files": "https://box.test/a.csv?sv=1&sig=hunter22",
  "spark.my.options": '{"apiKey": "hunter22"}',
  "spark.my.header": "Bearer hunter22hunter22",
  "spark.my.pem": "-----BEGIN RSA PRIVATE KEY-----\nhunter22",
};

export const HARMLESS_PROPERTIES = {
  [`${S3}.secret.key`]: "${env.S3_SECRET}",
  [`${S3}.aws.credentials.provider`]: "com.example.Provider",
  [`spark.hadoop.fs.azure.sas.token.provider.type.${ACCOUNT}`]: "com.example.Provider",
  "spark.kubernetes.driver.secretKeyRef.DB_PASSWORD": "login:password",
  "spark.kubernetes.executor.secrets.login": "/etc/login",
  "spark.kubernetes.container.image.pullSecrets": "registry",
  "spark.kubernetes.kerberos.tokenSecret.itemKey": "hadoop.token",
  "spark.kubernetes.driver.annotation.vault.test/inject-secret-db": "kv/db",
  "spark.authenticate.secret.file": "/etc/spark/secret",
  "spark.authenticate.secretBitLength": "512",
  "spark.kerberos.renewal.credentials": "ccache",
  "spark.security.credentials.hive.enabled": "false",
  "spark.redaction.regex": "(?i)secret|password",
  "spark.shuffle.sort.bypassMergeThreshold": "100",
  "spark.driver.extraJavaOptions": "-Daws.webIdentityTokenFile=/var/token -Ddb.password=${env:DB}",
  "spark.my.jdbc": "jdbc:postgresql://me:${env:DB}@db:5432/x",
  "spark.my.options": '{"useToken": "false", "password": "", "a": "b"} -Dtoken=true',
  "spark.eventLog.dir": `abfss://logs@${ACCOUNT}/events`,
};
