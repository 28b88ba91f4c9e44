import java.util.*;
import java.util.regex.*;

class Remote extends Follower {
  private org.apache.hadoop.yarn.client.api.YarnClient yarn;

  boolean canFind() { return true; }

  boolean leaksEnvironment() { return false; }

  String idPattern() { return "application_\\d+_\\d+"; }

  org.apache.hadoop.yarn.client.api.YarnClient client() throws Exception {
    if (yarn != null) return yarn;
    org.apache.hadoop.conf.Configuration hadoop = new org.apache.hadoop.yarn.conf.YarnConfiguration();
    for (Object key : conf.keySet()) {
      String name = (String) key;
      if (name.startsWith("spark.hadoop.")) hadoop.set(name.substring("spark.hadoop.".length()), conf.getProperty(name));
    }
    // We retry by ourselves, and say so meanwhile. Hadoop would keep silent for a quarter of an hour.
    hadoop.set("yarn.resourcemanager.connect.max-wait.ms", "3000");
    hadoop.set("yarn.resourcemanager.connect.retry-interval.ms", "1000");
    hadoop.set("yarn.client.failover-max-attempts", "4");
    hadoop.set("ipc.client.connect.max.retries", "0");
    hadoop.set("ipc.client.connect.max.retries.on.timeouts", "0");
    hadoop.set("yarn.timeline-service.enabled", "false");
    org.apache.hadoop.security.UserGroupInformation.setConfiguration(hadoop);
    String principal = conf.getProperty("spark.kerberos.principal");
    if (principal != null) org.apache.hadoop.security.UserGroupInformation.loginUserFromKeytab(principal, conf.getProperty("spark.kerberos.keytab"));
    org.apache.hadoop.yarn.client.api.YarnClient created = org.apache.hadoop.yarn.client.api.YarnClient.createYarnClient();
    created.init(hadoop);
    created.start();
    return yarn = created;
  }

  String find() throws Exception {
    List found = client().getApplications((Set) null, (EnumSet) null, Collections.singleton("firesteel-" + tag));
    return found.isEmpty() ? null : ((org.apache.hadoop.yarn.api.records.ApplicationReport) found.get(0)).getApplicationId().toString();
  }

  /** The cause lies deep in a container's last lines, beyond what a report can hold. */
  String gistOf(String diagnostics) {
    Set causes = new LinkedHashSet();
    Matcher found = Pattern.compile("(?m)(?:^|: )((?:[\\w$]+\\.)*[\\w$]+(?:Exception|Error): .+)").matcher(diagnostics);
    while (found.find()) {
      if (!found.group(1).contains("awaitResult")) causes.add(found.group(1));
    }
    boolean isWhole = diagnostics.length() <= 600 || causes.isEmpty();
    return isWhole ? diagnostics : String.join("; ", (Iterable) causes) + ". " + diagnostics.split("\n")[0];
  }

  String state() throws Exception {
    org.apache.hadoop.yarn.api.records.ApplicationReport application;
    try {
      application = client().getApplicationReport(org.apache.hadoop.yarn.api.records.ApplicationId.fromString(id));
    } catch (org.apache.hadoop.yarn.exceptions.ApplicationNotFoundException error) {
      return unknown("The ResourceManager no longer knows " + id);
    }
    report.put("url", application.getTrackingUrl());
    report.put("message", gistOf(application.getDiagnostics().trim()));
    String state = application.getYarnApplicationState().toString();
    if (!state.matches("FINISHED|FAILED|KILLED")) return state.equals("RUNNING") ? "Running" : "Queued";
    return state.equals("FINISHED") && application.getFinalApplicationStatus().toString().equals("SUCCEEDED") ? "Succeeded" : "Failed";
  }

  void kill() throws Exception { client().killApplication(org.apache.hadoop.yarn.api.records.ApplicationId.fromString(id)); }
}
