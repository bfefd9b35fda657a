import { app, Menu, nativeTheme, type MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, type CommandId } from '../../src-shared/commands.ts';
import { THEMES } from '../../src-shared/protocol/app.ts';
import { displayName } from '../../src-shared/specification.ts';
import type { Desktop } from './desktop.ts';

const IS_MAC = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

function recentItems(desktop: Desktop): Item[] {
  const paths = desktop.settings.values.recentFiles;
  return [
    // A lone ampersand would mark a mnemonic.
    ...paths.map((path) => ({ label: path.replaceAll('&', '&&'), click: () => desktop.open([path]) })),
    SEPARATOR,
    { label: 'Clear the List', enabled: paths.length > 0, click: () => desktop.setRecent([]) },
  ];
}

function themeItems({ settings }: Desktop): Item[] {
  return THEMES.map((theme) => ({
    id: `theme/${theme}`,
    label: displayName(theme),
    type: 'radio',
    checked: settings.values.theme === theme,
    click: () => {
      nativeTheme.themeSource = theme;
      settings.update({ theme });
    },
  }));
}

export function installMenu(desktop: Desktop): void {
  const commands = (...ids: CommandId[]): Item[] =>
    ids.map((id) => ({
      id,
      label: COMMANDS[id].label,
      accelerator: COMMANDS[id].shortcut,
      // The window handles the keys, as it knows whether a text field has the focus.
      registerAccelerator: false,
      click: () => desktop.emit('menu/command', id),
    }));
  const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

  const file: Item[] = [
    ...commands('design/new', 'project/new'),
    SEPARATOR,
    ...commands('file/open'),
    { label: 'Open Recent', submenu: recentItems(desktop) },
    ...commands('design/import', 'project/import'),
    SEPARATOR,
    ...commands('signal/save', 'export/open', 'project/export'),
    SEPARATOR,
    ...roles(IS_MAC ? 'close' : 'quit'),
  ];
  const edit = [
    ...commands('edit/undo', 'edit/redo'),
    SEPARATOR,
    ...roles('cut', 'copy', 'paste', 'selectAll'),
  ];
  const design = [
    ...commands('design/paste', 'design/copy'),
    SEPARATOR,
    ...commands('design/compare', 'design/equalize', 'design/stop'),
  ];
  const view: Item[] = [
    ...commands(
      'view/response',
      'view/roots',
      'view/time',
      'view/coefficients',
      'view/signal',
      'view/equalizer',
    ),
    SEPARATOR,
    ...commands('view/sidebar'),
    { label: 'Theme', submenu: themeItems(desktop) },
    SEPARATOR,
    ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'),
    ...(app.isPackaged ? [] : roles('toggleDevTools')),
  ];
  const help = [
    ...commands('view/start', 'help/shortcuts'),
    ...(IS_MAC ? [] : [SEPARATOR, ...roles('about')]),
  ];

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(IS_MAC ? roles('appMenu') : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: '&Design', submenu: design },
      { label: '&View', submenu: view },
      ...(IS_MAC ? roles('windowMenu') : []),
      { label: '&Help', role: 'help', submenu: help },
    ]),
  );
}
