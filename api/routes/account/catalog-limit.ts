import type { Request } from 'express';
import { Refusal } from '../../../domain/faults.ts';
import { networkOf } from '../../client-address.ts';
import type { ApiDependencies } from '../../context.ts';
import { limitByAddress } from '../../limits.ts';

const BLOCKS_PER_WINDOW = 100;

/** The limit of the public catalog and the address look-up. A process draws on an address's shared allowance in blocks, so few requests ask Redis. */
export function catalogLimiter(dependencies: ApiDependencies): (request: Request) => Promise<void> {
  const { points, windowMs } = dependencies.settings.account.catalogLimit;
  const blockSize = Math.ceil(points / BLOCKS_PER_WINDOW);
  const limit = { points: Math.floor(points / blockSize), windowMs };
  const blocks = new Map<string, { left: number; granted: Promise<void> }>();
  let clearedAt = performance.now();

  async function draw(request: Request, address: string): Promise<void> {
    try {
      await limitByAddress(dependencies, request, 'catalog', limit);
    } catch (error) {
      // The catalog guards no secret, so it stays open while Redis is away.
      if (!(error instanceof Refusal)) return;
      blocks.delete(address);
      throw error;
    }
  }

  return (request) => {
    if (performance.now() - clearedAt > windowMs) {
      blocks.clear();
      clearedAt = performance.now();
    }
    const address = networkOf(request);
    let block = blocks.get(address);
    if (!block?.left) {
      block = { left: blockSize, granted: draw(request, address) };
      blocks.set(address, block);
    }
    block.left--;
    return block.granted;
  };
}
