import type { Effects } from './effects.js';

export interface Call {
  /** The global that is called, as `name` or `name.member`. */
  path: string;
  /** The last name before the brackets. */
  method: string;
  /** The first argument, if it is a constant. */
  argument?: string;
  isConditional?: boolean;
}

/** The functions that find elements, with what makes a selector of their argument. */
const LOOKUPS = new Map([
  ['getElementById', '#'],
  ['getElementsByName', '#'],
  ['getElementsByClassName', '.'],
  ...['getElementsByTagName', 'querySelector', 'querySelectorAll', '$', '$$', 'jQuery'].map(
    (name) => [name, ''] as const,
  ),
]);
const TOUCHING_CALLS = /^(appendChild|insertBefore|alert)$/;
const LISTENING_CALLS = /^(addEventListener|attachEvent|setTimeout|setInterval)$/;
const BINDING_CALLS = /^(addEventListener|attachEvent|on|one|bind|live|observe|addEvent)$/;
const READER_EVENT = /^(on)?(click|dblclick|hover|submit|(mouse|key|touch|pointer)[a-z]+)$/;
const JQUERY_METHODS = new Set(
  `$ jQuery add addClass after ajax ajaxSetup animate append appendTo attr before bind blur change children click clone
  closest contents css data Deferred delay delegate detach each empty eq extend fadeIn fadeOut fadeTo filter find first
  focus get getJSON getScript grep has hasClass height hide hover html inArray index innerHeight innerWidth insertAfter
  insertBefore is isArray isEmptyObject isFunction keydown keypress keyup last live load map mouseenter mouseleave
  mouseout mouseover next noConflict not off offset on one outerHeight outerWidth param parent parents parseJSON position
  post prepend prependTo prev prop ready remove removeAttr removeClass replaceWith resize scroll scrollTop serialize show
  siblings size slice slideDown slideToggle slideUp stop submit text toggle toggleClass trigger trim unbind val when
  width wrap
  andSelf contextmenu dblclick die error mousedown mousemove mouseup nextAll prevAll scrollLeft undelegate unload
  always done fail then Event focusin focusout isPlainObject makeArray merge now parseHTML proxy queue select type unwrap wrapAll wrapInner`.split(
    /\s+/,
  ),
);

export const isJqueryMethod = (method: string) => JQUERY_METHODS.has(method);

/** Whether a name such as `click` or `onmouseover` is that of an event which only a reader causes. */
export const isReaderEvent = (name = '') => READER_EVENT.test(name);

/** Whether the functions given to this call run only when the reader does something. */
export const bindsReaderEvent = ({ method, argument }: Call) =>
  isReaderEvent(BINDING_CALLS.test(method) ? argument : method);

/** Adds what a call to one of the browser's or jQuery's functions does to the page. */
export function noteCall(effects: Effects, { path, method, argument, isConditional }: Call): void {
  if (/^document\.write(ln)?$/.test(path)) {
    effects.writes = true;
    if (isConditional) effects.writesConditionally = true;
  }
  if (LOOKUPS.has(method) || TOUCHING_CALLS.test(method)) effects.touchesPage = true;
  if (LISTENING_CALLS.test(method)) effects.listens = true;
  if (argument === undefined && /^(getElementById|querySelector)$/.test(method)) effects.lookups.add('*');
  if (!LOOKUPS.has(method) || !argument || argument.includes('<')) return;

  for (const [selector] of (LOOKUPS.get(method) + argument).matchAll(/[#.]?[\w-]+/g)) effects.lookups.add(selector);
  // Prototype and MooTools take a bare id.
  if (method === '$' && /^\w+$/.test(argument)) effects.lookups.add(`#${argument}`);
}
