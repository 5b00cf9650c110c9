import { shareAcrossCopies } from '../input/errors.js';
import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { readHeaders, type GivenHeaders, type HeaderFields } from './headers.js';

const REASONS: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  407: 'Proxy Authentication Required',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  411: 'Length Required',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  417: 'Expectation Failed',
  421: 'Misdirected Request',
  422: 'Unprocessable Content',
  423: 'Locked',
  424: 'Failed Dependency',
  425: 'Too Early',
  426: 'Upgrade Required',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  431: 'Request Header Fields Too Large',
  451: 'Unavailable For Legal Reasons',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
  505: 'HTTP Version Not Supported',
  506: 'Variant Also Negotiates',
  507: 'Insufficient Storage',
  508: 'Loop Detected',
  510: 'Not Extended',
  511: 'Network Authentication Required',
};

export function reasonFor(status: number): string {
  return REASONS[status] ?? (status < 500 ? 'Client Error' : 'Server Error');
}

/** Thrown by a view or middleware to pick an error handler. The message is for that handler; the default pages do not show it. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;
  /** They reach the client, on the default page or a handler's. */
  readonly headers: HeaderFields;

  static {
    shareAcrossCopies(this, 'HttpError');
  }

  constructor(
    status: number,
    message: string = reasonFor(status),
    options?: { cause?: unknown; headers?: GivenHeaders | undefined },
  ) {
    super(message, options);
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`HttpError takes a status from 400 to 599, not ${show(status)}`);
    }
    this.status = status;
    this.headers = readHeaders(options?.headers);
  }
}

/** For an answer that is no accident, such as a miss. A stack trace would say nothing, and cost more than all the rest. */
export function routineError(status: number): HttpError {
  const { stackTraceLimit } = Error;
  // This does not throw where the class is frozen.
  Reflect.set(Error, 'stackTraceLimit', 0);
  const error = new HttpError(status);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return error;
}

/** The answer that an error asks for. `isMeant` says that it is no news to the site's owner. */
export interface Meaning {
  readonly status: number;
  readonly headers: HeaderFields;
  readonly isMeant: boolean;
}

/** The bare `status` of a thrown error may be an upstream server's. It counts in one that middleware hands to `next`. */
export function meaningOf(error: unknown, isHandedOn: boolean): Meaning | undefined {
  if (error instanceof HttpError) return { status: error.status, headers: headersOf(error), isMeant: true };
  if (!isRecord(error) || !(isHandedOn || error.expose === true)) return undefined;
  const isFit = (status: unknown): status is number =>
    Number.isInteger(status) && (status as number) >= 400 && (status as number) <= (isHandedOn ? 599 : 499);
  const status = [error.status, isHandedOn && error.statusCode].find(isFit);
  return status === undefined ? undefined : { status, headers: headersOf(error), isMeant: status < 500 };
}

function headersOf({ headers }: { readonly headers?: unknown }): HeaderFields {
  try {
    return readHeaders(headers);
  } catch {
    return {};
  }
}
