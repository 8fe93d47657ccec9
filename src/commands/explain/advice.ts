// Why each kind of hole can crash, and how to mend code that relied on it.

export interface Advice {
  why: string;
  fix: string;
}

export const ADVICE = {
  value: {
    why: "It gave `any`, so the code could use the value as any type, and nothing checks that it is one.",
    fix: "Check the value where it enters, with `typeof`, `instanceof`, a type guard or a schema.",
  },
  callback: {
    why: "It passed `any` to your function, which could use that as any type, and nothing checks that it is one.",
    fix: "Let the parameter be `unknown`, and narrow it inside the function, as with `error instanceof Error`.",
  },
  default: {
    why: "A type argument that was left out became `any`, so what it stands for could be used as any type.",
    fix: "Write the type argument. If the data comes from outside the program, check it with a type guard or a schema.",
  },
  methods: {
    why: "A method's parameters are compared loosely, so yours could take less than the library may pass to it.",
    fix: "Give the parameter the type that the library declares, and narrow it inside the function.",
  },
  enums: {
    why: "The enum took any number, so a value that is none of its members could pass for one.",
    fix: "Check the number against the members first. Give a variable that starts as one member the enum's type.",
  },
  shape: {
    why: "No unchecked value was found here: the code relies on the form that the declaration had.",
    fix: 'Follow the new form, or add the declaration to "keep". `soundly-typed adopt` does what is narrowest.',
  },
  plugin: {
    why: "A plug-in made this declaration stricter.",
    fix: 'Handle what the new type allows, or add the declaration to "keep".',
  },
  untraced: {
    why: "These errors appear only with the rewritten declarations, but no single declaration was found to cause them.",
    fix: "`soundly-typed diff <package>` shows what changed in a package that the message names.",
  },
} satisfies Record<string, Advice>;
