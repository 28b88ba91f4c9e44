// The main classes of Spark's own programs.

export const CONNECT_SERVER_CLASS = "org.apache.spark.sql.connect.service.SparkConnectServer";
export const SERVER_CLASSES = ["org.apache.spark.sql.hive.thriftserver.HiveThriftServer2", CONNECT_SERVER_CLASS];
export const SQL_CLASS = "org.apache.spark.sql.hive.thriftserver.SparkSQLCLIDriver";
export const REPL_CLASS = "org.apache.spark.repl.Main";
