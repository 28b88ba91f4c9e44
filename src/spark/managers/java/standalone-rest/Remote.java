// A standalone master's REST port.

class Remote extends RestFollower {
  String meaningOf(String state, String message) {
    if (state.equals("RELAUNCHING")) return unknown("Its worker was lost, and the master relaunches it under an id that REST does not tell");
    return States.meaningOf(state);
  }
}
