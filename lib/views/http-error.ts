import { shareAcrossCopies } from '../errors/classes.js';
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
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

/** The answer that an error asks for, if it is meant for the client. A bare `status` may be an upstream server's. */
export function meaningOf(error: unknown): { status: number; headers: HeaderFields } | undefined {
  if (error instanceof HttpError) return error;
  if (!isRecord(error) || error.expose !== true) return undefined;
  const status = error.status as number;
  if (!Number.isInteger(status) || status < 400 || status > 499) return undefined;
  try {
    return { status, headers: readHeaders(error.headers) };
  } catch {
    return { status, headers: {} };
  }
}
