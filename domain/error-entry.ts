export type ErrorCategory = 'PERMANENT' | 'RETRIABLE' | 'TRANSIENT';

export interface ErrorEntry {
  status: number;
  category: ErrorCategory;
  /** Fit to show a customer. */
  message: string;
}

export const permanent = (status: number, message: string): ErrorEntry => ({
  status,
  category: 'PERMANENT',
  message,
});
export const retriable = (status: number, message: string): ErrorEntry => ({
  status,
  category: 'RETRIABLE',
  message,
});

export const OUTAGE: ErrorEntry = {
  status: 503,
  category: 'TRANSIENT',
  message: 'This service is unavailable at the moment. Please try again later.',
};
