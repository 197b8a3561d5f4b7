import { verify } from '../../src/api/verify.js';
import { parseCertificate } from '../../src/proof/format/encoding-schema.js';
import { InputError } from '../../src/runtime/errors.js';

/** Why the text of a certificate is refused, in reading or in checking; "accepted" if it is not. */
export async function refusalOf(problem, text) {
  try {
    const result = await verify(problem, parseCertificate(text, 'proof.json'));
    return result.status === 'rejected' ? result.notes.join() : 'accepted';
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
