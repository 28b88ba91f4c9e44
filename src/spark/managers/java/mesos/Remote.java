// The dispatcher calls every ended run FINISHED. How it ended is in the Mesos task status that it quotes.

class Remote extends RestFollower {
  String meaningOf(String state, String message) {
    if (!state.equals("FINISHED")) return state.equals("RUNNING") ? "Running" : "Queued";
    if (message.contains("state: TASK_FINISHED")) return "Succeeded";
    return message.contains("state: TASK_") ? "Failed" : unknown("The dispatcher does not say how " + id + " ended");
  }
}
