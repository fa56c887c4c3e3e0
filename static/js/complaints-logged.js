import { forgetSent } from "./complaints-draft.js";

forgetSent();
// Coming back to this page later must not drop the draft of another call.
history.replaceState(null, "", location.pathname);
