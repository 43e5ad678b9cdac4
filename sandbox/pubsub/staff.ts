import { Router, type Request, type RequestHandler } from 'express';
import { z } from 'zod';
import { staffBody } from '../http.ts';
import type { Sessions } from '../salesforce/sessions.ts';
import { EVENT_SOURCES, type Bus } from './bus.ts';
import type { Failure } from './errors.ts';
import type { Subscription } from './subscription.ts';

const mishap = z
  .object({
    object: z.enum(EVENT_SOURCES),
    as: z.enum(['gap', 'overflow', 'wildcard', 'undecodable', 'lost']),
  })
  .refine(
    ({ object, as }) => !object.endsWith('__e') || as === 'undecodable' || as === 'lost',
    'A platform event can only be undecodable or lost',
  );

const done =
  (act: (request: Request) => void): RequestHandler =>
  (request, response) => {
    act(request);
    response.json({});
  };

export function pubSubStaffRoutes(bus: Bus, sessions: Sessions): Router {
  const choice = z.object({ topic: z.enum([...bus.topics.keys()]).optional() });

  function chosen(request: Request): Subscription[] {
    const { topic } = staffBody(request, choice);
    return [...bus.subscriptions].filter(({ topicName }) => topicName === (topic ?? topicName));
  }

  function end(subscriptions: Iterable<Subscription>, failure: Failure): void {
    for (const subscription of subscriptions) {
      subscription.fail(failure);
      bus.subscriptions.delete(subscription);
    }
  }

  return Router()
    .get('/sandbox/pubsub', (_request, response) => {
      response.json({
        streams: [...bus.subscriptions].map(({ id, topicName, delivered, isSilent }) => ({
          id,
          topic: topicName,
          delivered,
          isSilent,
        })),
        latestReplayIds: Object.fromEntries(
          [...bus.topics].map(([name, topic]) => [name, topic.replayIdAt(topic.end).toString('hex')]),
        ),
      });
    })
    .post(
      '/sandbox/pubsub/drop',
      done((request) => end(chosen(request), 'unavailable')),
    )
    .post(
      '/sandbox/pubsub/silence',
      done((request) => {
        for (const subscription of chosen(request)) subscription.isSilent = true;
      }),
    )
    .post(
      '/sandbox/pubsub/expire-tokens',
      done(() => {
        sessions.expireAll();
        end(bus.subscriptions, 'auth');
      }),
    )
    .post(
      '/sandbox/pubsub/expire-events',
      done(() => {
        for (const topic of bus.topics.values()) topic.expire();
        end(bus.subscriptions, 'unavailable');
      }),
    )
    .post(
      '/sandbox/pubsub/change-schema',
      done(() => bus.schemas.addField()),
    )
    .post(
      '/sandbox/pubsub/spoil-next',
      done((request) => {
        const { object, as } = staffBody(request, mishap);
        bus.mishaps.set(object, as);
      }),
    );
}
