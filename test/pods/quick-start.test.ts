import { testQuickStart } from "../support/quick-start.ts";

testQuickStart("from-pack");
