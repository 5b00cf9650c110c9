import { shareAcrossCopies } from '../input/errors.js';
import { attempt, isRecord } from '../input/predicates.js';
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

/**
 * Throw this from a view or middleware to respond with an error page. The status decides which error handler is called,
 * such as `handler404` for 404.
 *
 * @example
 * const error = new HttpError(401, 'Who are you?', { headers: { 'WWW-Authenticate': 'Basic' } });
 * const handler = toFetchHandler(createRouter([path('', () => Promise.reject(error))]));
 * (await handler(new Request('http://localhost/'))).status; // => 401
 */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  /** The HTTP status of the response, from 400 to 599. */
  readonly status: number;
  /** Headers to add to the error response, whether it is the default error page or comes from your error handler. */
  readonly headers: HeaderFields;

  static {
    shareAcrossCopies(this, 'HttpError');
  }

  /**
   * @param status A status from 400 to 599.
   * @param message Text for your error handler. The default pages do not show it.
   * @param options `headers` for the response, and the `cause` of the error.
   * @throws {RangeError} If the status is not from 400 to 599.
   * @throws {TypeError} If a header's name or value is not valid in HTTP.
   */
  constructor(
    status: number,
    message: string = reasonFor(status),
    options?: {
      /** The error that led to this one. */
      cause?: unknown;
      /** Headers to add to the error response, such as `WWW-Authenticate`. */
      headers?: GivenHeaders | undefined;
    },
  ) {
    super(message, options);
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`HttpError takes a status from 400 to 599, not ${show(status)}`);
    }
    this.status = status;
    this.headers = readHeaders(options?.headers);
  }
}

/**
 * Makes an `HttpError` without a stack trace, for a routine answer such as a 404. Capturing the trace would cost more
 * than the rest of the request.
 */
export function routineError(status: number): HttpError {
  const { stackTraceLimit } = Error;
  // `Reflect.set` is used because, unlike an assignment, it does not throw where `Error` is frozen.
  Reflect.set(Error, 'stackTraceLimit', 0);
  const error = new HttpError(status);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return error;
}

/**
 * The HTTP status and headers with which to respond to an error. `isMeant` is true if the error is deliberate, such as
 * a thrown 403, rather than a bug. Such an error is not normally passed to the user's `onError` callback.
 */
export interface Meaning {
  readonly status: number;
  readonly headers: HeaderFields;
  readonly isMeant: boolean;
}

/**
 * Returns the HTTP status and headers that an error specifies, or `undefined` if it should get an ordinary 500. Whether
 * the error's `status` is used depends on the kind of error:
 * - An `HttpError`: always.
 * - An error that middleware passed to `next(error)` (`isHandedOn`): if the status is a 4xx or 5xx.
 * - Any other thrown error: only if the status is a 4xx and the error has `expose: true`, as errors from the
 *   `http-errors` package do. Without this rule, a 404 from a view's call to another server would become our own 404.
 */
export function meaningOf(error: unknown, isHandedOn: boolean): Meaning | undefined {
  if (!isRecord(error)) return undefined;
  const isOurs: boolean = error instanceof HttpError;
  if (!isOurs && !isHandedOn && error.expose !== true) return undefined;
  const highest = isOurs || isHandedOn ? 599 : 499;
  const isFit = (status: unknown): status is number =>
    Number.isInteger(status) && (status as number) >= 400 && (status as number) <= highest;
  const status = [error.status, isHandedOn && error.statusCode].find(isFit);
  if (status === undefined) return undefined;
  return { status, headers: attempt(() => readHeaders(error.headers)) ?? {}, isMeant: isOurs || status < 500 };
}
