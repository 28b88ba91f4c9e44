// Spark's REST submission protocol, which standalone masters and the Mesos dispatcher share. It cannot look a job up.
import java.io.*;
import java.util.*;

abstract class RestFollower extends Follower {
  abstract String meaningOf(String state, String message);

  boolean canFind() { return false; }

  String idPattern() { return "driver-\\d{14}-\\d+"; }

  /** Asks each master in turn: one on standby answers, but only to say so. */
  Map ask(String method, String path) throws Exception {
    Exception failure = null;
    for (String address : conf.getProperty("spark.master").replaceFirst("^\\w+://", "").split(",")) {
      try {
        java.net.URL url = new java.net.URL("http://" + address + "/v1/submissions/" + path);
        java.net.HttpURLConnection connection = (java.net.HttpURLConnection) url.openConnection();
        connection.setRequestMethod(method);
        connection.setConnectTimeout(5000);
        connection.setReadTimeout(30000);
        Map answer = (Map) new com.fasterxml.jackson.databind.ObjectMapper().readValue(connection.getInputStream(), Map.class);
        if (!String.valueOf(answer.get("message")).matches("(?s).*(state is not alive|is not ready).*")) return answer;
        failure = new IOException(address + " is not the active master");
      } catch (IOException error) {
        failure = error;
      }
    }
    throw failure;
  }

  String find() throws Exception {
    ask("GET", "status/none");
    return null;
  }

  String state() throws Exception {
    Map answer = ask("GET", "status/" + id);
    Object state = answer.get("driverState");
    if (state == null || state.equals("NOT_FOUND")) return unknown("The manager no longer knows " + id);
    String message = answer.get("message") == null ? "" : String.valueOf(answer.get("message"));
    report.put("message", (state + " " + message).trim());
    return meaningOf(String.valueOf(state), message);
  }

  void kill() throws Exception { ask("POST", "kill/" + id); }
}
