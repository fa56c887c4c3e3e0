// A draft holds a resident's details, so it lives in this tab alone and goes when the tab is closed.
const PREFIX = "odorcase.intake.";
const SENT = `${PREFIX}sent`;

// Where the browser forbids storage, the form works without a draft.
function withStorage(use) {
  try {
    return use(window.sessionStorage);
  } catch {
    return null;
  }
}

export class Draft {
  constructor(form) {
    this.form = form;
    const own = `${PREFIX}${form.dataset.draft}.`;
    this.key = own + location.search;
    withStorage((storage) => {
      for (const key of Object.keys(storage)) if (key.startsWith(PREFIX) && !key.startsWith(own)) storage.removeItem(key);
    });
  }

  save() {
    const values = [...new FormData(this.form)].filter(([name]) => name !== "csrfmiddlewaretoken");
    withStorage((storage) => storage.setItem(this.key, JSON.stringify(values)));
  }

  // It is kept until the server says that it was saved: the sign-in may have run out.
  markSent() {
    this.save();
    withStorage((storage) => storage.setItem(SENT, this.key));
  }

  discard() {
    withStorage((storage) => storage.removeItem(this.key));
  }

  restore() {
    const saved = withStorage((storage) => JSON.parse(storage.getItem(this.key)));
    if (!saved) return null;
    const values = new URLSearchParams(saved);
    for (const box of this.form.elements) {
      if (["radio", "checkbox"].includes(box.type)) box.checked = values.getAll(box.name).includes(box.value);
      else if (values.has(box.name)) box.value = values.get(box.name);
    }
    return values;
  }
}

export function forgetSent() {
  withStorage((storage) => {
    storage.removeItem(storage.getItem(SENT));
    storage.removeItem(SENT);
  });
}
