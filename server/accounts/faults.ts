import { UserError } from '../model/diagnostic.js';

/** Nobody can be told from anybody else, so nobody is let in. */
export class AccountsUnavailable extends UserError {}

/** A value that an account can't have, with the name of the control that it came from. */
export class Invalid extends UserError {
  readonly field: string;

  constructor(field: string, message: string) {
    super(message);
    this.field = field;
  }
}
