export interface CommandEntry {
  label: string;
  /** In Electron's notation. */
  shortcut?: string;
}

const ENTRIES = {
  'design/new': { label: 'New Design', shortcut: 'CmdOrCtrl+N' },
  'design/paste': { label: 'Paste Script…', shortcut: 'CmdOrCtrl+Shift+V' },
  'design/copy': { label: 'Copy Call', shortcut: 'CmdOrCtrl+Shift+C' },
  'design/import': { label: 'Import Coefficients…', shortcut: 'CmdOrCtrl+I' },
  'design/compare': { label: 'Compare Methods…', shortcut: 'CmdOrCtrl+K' },
  'design/equalize': { label: 'Equalize the Delay' },
  'design/stop': { label: 'Stop and Keep the Best', shortcut: 'CmdOrCtrl+.' },
  'edit/undo': { label: 'Undo', shortcut: 'CmdOrCtrl+Z' },
  'edit/redo': { label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z' },
  'file/open': { label: 'Open…', shortcut: 'CmdOrCtrl+O' },
  'project/new': { label: 'New Project…', shortcut: 'CmdOrCtrl+Shift+N' },
  'project/import': { label: 'Import Project…' },
  'project/export': { label: 'Export Project…' },
  'export/open': { label: 'Export Filter…', shortcut: 'CmdOrCtrl+E' },
  'signal/save': { label: 'Save Filtered Signal…', shortcut: 'CmdOrCtrl+S' },
  'view/response': { label: 'Response', shortcut: 'CmdOrCtrl+1' },
  'view/roots': { label: 'Poles and Zeros', shortcut: 'CmdOrCtrl+2' },
  'view/time': { label: 'Time', shortcut: 'CmdOrCtrl+3' },
  'view/coefficients': { label: 'Coefficients', shortcut: 'CmdOrCtrl+4' },
  'view/signal': { label: 'Signal', shortcut: 'CmdOrCtrl+5' },
  'view/equalizer': { label: 'Equalizer', shortcut: 'CmdOrCtrl+6' },
  'view/sidebar': { label: 'Show or Hide the Project', shortcut: 'CmdOrCtrl+B' },
  'view/start': { label: 'Examples', shortcut: 'CmdOrCtrl+Shift+H' },
  'help/shortcuts': { label: 'Shortcuts and Gestures', shortcut: 'F1' },
} satisfies Record<string, CommandEntry>;

export type CommandId = keyof typeof ENTRIES;

/** What menus and shortcuts can ask for. The window says what each does, with `useCommand`. */
export const COMMANDS: Record<CommandId, CommandEntry> = ENTRIES;
