// One customer's year. It has a random stream and an agenda of its own, so it plays the same alone as among others.
import { ACTIONS } from './actions/index.js';
import { DAY, dayOf, inOfficeHours, MINUTE, someDaysAfter } from './calendar.js';
import { openBrowser } from './portal/browser.js';
import { followRequests } from './portal/requests.js';
import { randomStream } from './random.js';
import { newCustomer, NEWCOMERS } from './record.js';

const MOST_DAYS_BETWEEN_TURNS = 30;
const MOST_DAYS_AFTER_THE_YEAR = 3;

const targetsOf = ({ on, when }, customer) =>
  on?.(customer) ?? ((when?.(customer) ?? true) ? [undefined] : []);

export class Life {
  /** What is still to happen: `{ at, name, target }`. With no name it is a turn, whose action is drawn then. */
  agenda = [];
  sent = 0;
  newcomers = 0;
  workedFindings = new Set();

  /** `year` is what all customers share: see play.js. */
  constructor(year, n, instant) {
    const { world, record } = year;
    Object.assign(this, { year, world, record, instant, customer: newCustomer(n) });
    this.random = randomStream(record.seed, n);
    this.browser = openBrowser(world, this.customer);
    // For the judge, and not for the record's file.
    Object.defineProperty(this.customer, 'api', { value: this.browser.api });
    record.customers.push(this.customer);
    year.lives.push(this);
  }

  get judge() {
    return this.year.judge;
  }

  get day() {
    return dayOf(this.instant);
  }

  /** A hook that staff set off while they work a finding is never lost, so that the advice is what is judged. */
  get isMending() {
    return this.action === 'work-finding';
  }

  at(instant, name, target) {
    const at = ACTIONS[name]?.by === 'staff' ? inOfficeHours(instant) : instant;
    this.agenda.push({ at, name, target, life: this });
  }

  soon(name, target) {
    this.at(this.instant + this.random.between(1, 240) * MINUTE, name, target);
  }

  inDays(least, most, name, target) {
    const daysLeft = Math.max(Math.floor((this.year.endsAt - this.instant) / DAY), 0);
    const days = Math.min(this.random.between(least, most), daysLeft + MOST_DAYS_AFTER_THE_YEAR);
    this.at(this.instant + (days * 24 * 60 + this.random.between(1, 600)) * MINUTE, name, target);
  }

  /** Joins at some time in the first part of the year. */
  begin(days) {
    const { random } = this;
    const latest = Math.floor(days * (random.chance(0.7) ? 0.15 : 0.7));
    this.instant = someDaysAfter(this.instant, 1, Math.max(latest, 1), random);
    this.at(this.instant, random.chance(0.3) ? 'be-old-client' : 'sign-up');
    this.planTurn();
  }

  /** Someone new who signs up for a number that this customer had, and takes no turns. */
  bringNewcomer(msisdn) {
    const newcomer = new Life(this.year, this.customer.n + NEWCOMERS * ++this.newcomers, this.instant);
    newcomer.soon('sign-up', msisdn);
    return newcomer.customer;
  }

  /** Some turns come hard on each other's heels, since that is when things race. */
  planTurn() {
    const { random, instant } = this;
    const { pace } = this.record;
    const at = random.chance(0.25)
      ? instant + random.between(1, 300) * MINUTE
      : someDaysAfter(instant, 1, Math.ceil(MOST_DAYS_BETWEEN_TURNS / pace), random, 0.25 / pace);
    if (at < this.year.endsAt && !this.customer.closedOn) this.at(at);
  }

  drawTurn() {
    const { customer, random } = this;
    const fits = ([, action]) =>
      action.weight &&
      (action.by !== 'customer' || customer.hasLogin) &&
      targetsOf(action, customer).length > 0;
    const [name, action] =
      random.weighted(Object.entries(ACTIONS).filter(fits), ([, { weight }]) => weight) ?? [];
    if (name && !customer.closedOn) this.at(this.instant, name, random.pick(targetsOf(action, customer)));
    this.planTurn();
  }

  async take(step) {
    const { name, target } = step;
    this.agenda.splice(this.agenda.indexOf(step), 1);
    this.instant = step.at;
    this.action = name;
    try {
      await followRequests([this], this.world);
      await (name ? this.play(ACTIONS[name], target) : this.drawTurn());
    } catch (error) {
      this.fail('script', `${name} broke off: ${error.message}`, error.stack);
    }
    this.line = this.action = undefined;
  }

  async play(action, target) {
    const { customer, action: name } = this;
    // Things may have changed since it was planned.
    if (action.on ? !action.on(customer).includes(target) : action.when?.(customer) === false) return;
    this.api = action.by === 'customer' ? await this.browser.api() : undefined;
    if (action.by === 'customer' && !this.api) {
      if (customer.hasLogin && name !== 'look-back') this.inDays(1, 2, name, target);
      return;
    }
    this.line = { at: Date.now(), day: dayOf(Date.now()), who: action.by, action: name, text: '' };
    customer.story.push(this.line);
    this.count(name);
    await action.play(this, target);
  }

  /** Adds to the present line of the story or, with `who`, makes one of its own. */
  tell(text, { who, at = Date.now() } = {}) {
    if (who || !this.line) this.customer.story.push({ at, day: dayOf(at), who, text });
    else this.line.text = [this.line.text, text].filter(Boolean).join('; ');
  }

  fail(rule, text, stack) {
    this.year.fail({ customer: this.customer.n, rule, text, stack });
  }

  count(name, table = 'actions') {
    this.year.count(table, name);
  }
}
