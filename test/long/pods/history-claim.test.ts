import { onClaim } from "../../support/history-stores.ts";
import { testHistory } from "../../support/history-suite.ts";

testHistory(onClaim);
