/** A placeholder that GitVersion cannot fill either. The next alternative is tried, if there is one. */
export class TemplateFault extends Error {}
