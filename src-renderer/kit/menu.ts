import type { Component } from 'vue';

export interface MenuItem {
  label: string;
  icon?: Component;
  /** Shown dimly at the right. */
  hint?: string;
  disabled?: boolean;
  /** Draws a line above it. */
  separated?: boolean;
  run(): unknown;
}
