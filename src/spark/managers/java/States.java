// A standalone master's states, over either protocol.

class States {
  static String meaningOf(String state) {
    if (state.equals("FINISHED")) return "Succeeded";
    if (state.matches("FAILED|KILLED|ERROR")) return "Failed";
    return state.equals("SUBMITTED") ? "Queued" : "Running";
  }
}
