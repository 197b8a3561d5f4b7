/** `Pg`, 3 and `c2` give `Pg_3_c2`. Certificates cite these names, so they must never change. */
export function qualifiedName(name: string, id?: number | string, label?: string): string {
  return `${name}${id === undefined ? '' : `_${id}`}${label === undefined ? '' : `_${label}`}`;
}

/** Whose a variable or a constraint is: the parts of its name, kept so that nothing has to take the name apart. */
export interface Attribution {
  /** What its owner calls it: `V`, `flow_from`, `limit_Pg`. */
  readonly role: string;
  /** The bus's number or the element's id. */
  readonly id: number | string | undefined;
  /** Of the copy of the network. */
  readonly label: string | undefined;
  /** A constraint that models a cost curve or a switching rule. It is no limit of the equipment. */
  readonly isAuxiliary?: boolean;
}

/** By full name, over all copies of a network in a problem. */
export class Attributions {
  readonly variables = new Map<string, Attribution>();
  readonly constraints = new Map<string, Attribution>();
}
