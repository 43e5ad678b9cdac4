import { larger, smaller, subtract, sumShares, ZERO, type Sen } from './money.ts';
import { HUNDRED_PERCENT } from './tax.ts';

export interface Promotion {
  code: string;
  type: string;
  /** In hundredths: of a percent for a `Percentage`, and otherwise of a yen. */
  value: number;
  /** It lowers every payment, not just the first. */
  isRecurring: boolean;
  /** It lowers only one of an order's lines. */
  appliesOnce: boolean;
  isOncePerClient: boolean;
  productIds: number[];
  startsOn?: string;
  endsOn?: string;
  /** 0 means no limit. */
  maxUses: number;
  uses: number;
}

/** What WHMCS says of the code that a customer gave. */
export interface PromoStanding {
  /** Absent if WHMCS has no such code. */
  promotion?: Promotion;
  hasUsedIt: boolean;
}

/** Why a code cannot be used, in words for the customer. Undefined if it can. */
export function promoProblem(
  { promotion, hasUsedIt }: PromoStanding,
  productIds: (number | undefined)[],
  today: string,
): string | undefined {
  if (!promotion) return 'This code does not exist';
  const { startsOn = today, endsOn = today, maxUses, uses } = promotion;
  if (today < startsOn) return 'This code cannot be used yet';
  if (today > endsOn) return 'This code has expired';
  if (maxUses > 0 && uses >= maxUses) return 'This code has been used up';
  if (promotion.isOncePerClient && hasUsedIt) return 'You have used this code already';
  if (!promotion.productIds.some((id) => productIds.includes(id)))
    return 'This code is not for these products';
  return undefined;
}

/** Undefined for a kind of promotion that Kaitsu cannot work out. */
export function discounted(price: Sen, { type, value }: Promotion): Sen | undefined {
  switch (type) {
    case 'Percentage': {
      const share = { amount: price, part: HUNDRED_PERCENT - value, whole: HUNDRED_PERCENT };
      return larger(ZERO, sumShares([share], 'nearest', 1 as Sen));
    }
    case 'Fixed Amount':
      return larger(ZERO, subtract(price, value as Sen));
    case 'Price Override':
      return smaller(price, value as Sen);
    default:
      return undefined;
  }
}
