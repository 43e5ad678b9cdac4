import { selectedForEvents } from '../salesforce/customise.ts';
import type { Org } from '../salesforce/org.ts';
import { SELECTED_FOR_EVENTS } from '../salesforce/schema.ts';
import { Schemas, type Vagueness } from './schemas.ts';
import type { Subscription } from './subscription.ts';
import { Topic, type Encoded } from './topic.ts';

const PLATFORM_EVENT = 'OrderProvisionRequested__e';
export const EVENT_SOURCES = [PLATFORM_EVENT, ...SELECTED_FOR_EVENTS];

export type Mishap = Vagueness | 'undecodable' | 'lost';

/** The org's event bus: turns what is committed into events on topics. */
export class Bus {
  readonly schemas = new Schemas();
  readonly topics = new Map<string, Topic>();
  readonly subscriptions = new Set<Subscription>();
  /** What befalls the next event of an object. */
  readonly mishaps = new Map<string, Mishap>();

  constructor(org: Org) {
    const [requests, changes] = [new Topic(), new Topic()];
    this.topics.set(`/event/${PLATFORM_EVENT}`, requests).set('/data/ChangeEvents', changes);
    org.events.on('platformEvent', (event) =>
      this.publish(requests, event.object, () => this.schemas.encodePlatformEvent(event)),
    );
    org.events.on('change', (change) => {
      if (selectedForEvents(org.profile).includes(change.object))
        this.publish(changes, change.object, (vagueness) => this.schemas.encodeChange(change, vagueness));
    });
  }

  private publish(topic: Topic, object: string, encode: (vagueness?: Vagueness) => Encoded): void {
    const mishap = this.mishaps.get(object);
    this.mishaps.delete(object);
    if (mishap === 'undecodable') topic.publish({ ...encode(), payload: Buffer.from([0xff]) });
    else if (mishap !== 'lost') topic.publish(encode(mishap));
  }
}
