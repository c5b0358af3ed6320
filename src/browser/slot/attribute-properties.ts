import type { PropertyDeclarations } from '@lit/reactive-element';
import { ATTRIBUTES, type Option, SETTING_NAMES, type SettingName } from '../../attributes/attributes.js';
import { optionNameOf, textOf } from '../../attributes/options.js';

/** A property that stands for an attribute. It gives the attribute's text, or null, and also takes what an option does. */
export type AttributeProperty<Name extends SettingName> = Option<Name> | (string & {}) | null;

/** Tells Lit of a property for each attribute. The accessors are those of `defineAttributeProperties`. */
export const attributeProperties = (): PropertyDeclarations =>
  Object.fromEntries(SETTING_NAMES.map((name) => [optionNameOf(name), { attribute: name, noAccessor: true }]));

function read(slot: Element, name: SettingName): unknown {
  // Every element has a method `after()`, which must go on working. So that property can only be set.
  if (name === 'after') return Element.prototype.after;
  const text = slot.getAttribute(name);
  return name === 'collapse' ? text !== null && ATTRIBUTES.collapse.parse(text.trim()) === true : text;
}

/** React sets a property where there is one, and otherwise an attribute, which `false` removes. Both must end alike. */
function write(slot: Element, name: SettingName, value: unknown): void {
  if (value == null || value === false) slot.removeAttribute(name);
  else if (slot.getAttribute(name) !== textOf(value)) slot.setAttribute(name, textOf(value));
}

/**
 * Gives `prototype` a property for each attribute. The value is kept in the attribute alone, and is there at once,
 * whereas Lit's own reflection waits for the next update, and for a slot that is not in a page, for ever.
 */
export function defineAttributeProperties(prototype: object): void {
  for (const name of SETTING_NAMES) {
    Object.defineProperty(prototype, optionNameOf(name), {
      configurable: true,
      enumerable: true,
      get(this: Element) {
        return read(this, name);
      },
      set(this: Element, value: unknown) {
        write(this, name, value);
      },
    });
  }
}
