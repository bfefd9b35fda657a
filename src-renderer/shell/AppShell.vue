<script setup lang="ts">
import { computed, defineAsyncComponent, ref, watch } from 'vue';
import { RESPONSES } from '../../src-shared/spec/catalog/index.ts';
import AssistantPanel from '../assistant/AssistantPanel.vue';
import DesignDialogs from '../assistant/DesignDialogs.vue';
import { listen, request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { notifyError } from '../kit/index.ts';
import DatabaseNotice from '../projects/DatabaseNotice.vue';
import ProjectPanel from '../projects/ProjectPanel.vue';
import { useProjects } from '../projects/store.ts';
import { EXAMPLES } from '../start/examples.ts';
import { startDesign } from '../form/start-design.ts';
import { openExample } from '../start/opening.ts';
import { listenForCommands, useCommand } from '../state/commands.ts';
import DropOverlay from './DropOverlay.vue';
import { chooseFiles, deliverFiles, openFiles } from '../state/files.ts';
import { useLayout } from '../state/layout.ts';
import NoticeStack from './NoticeStack.vue';
import StatusBar from './StatusBar.vue';
import TitleBar from './TitleBar.vue';
import ViewTabs from './ViewTabs.vue';

const StartPage = defineAsyncComponent(() => import('../start/StartPage.vue'));
const ShortcutsDialog = defineAsyncComponent(() => import('./ShortcutsDialog.vue'));

const design = useDesignStore();
const projects = useProjects();
const layout = useLayout();
const showingShortcuts = ref(false);
const started = ref(false);
const showsStartPage = computed(
  () =>
    layout.startPage || (started.value && !design.spec && !(layout.hasRecording && layout.tab === 'signal')),
);

// Zero phase squares the magnitude, so it must not carry over to the next design. There is no specification between two.
watch(
  () => design.spec === null,
  () => (layout.wantsZeroPhase = false),
  { flush: 'sync' },
);

listenForCommands();
useCommand('design/new', () => startDesign({ response: RESPONSES[0], title: 'Untitled filter' }));
useCommand('help/shortcuts', () => (showingShortcuts.value = true));
useCommand('view/start', () => (layout.startPage = !layout.startPage));
useCommand('edit/undo', design.undo);
useCommand('edit/redo', design.redo);
useCommand('design/stop', design.stop);
useCommand('file/open', chooseFiles);
// Until the signal view has loaded and takes the command over.
useCommand('signal/save', () => layout.showTab('signal'));
useCommand('view/sidebar', () => (layout.sidebar = !layout.sidebar));

async function openPending(): Promise<void> {
  openFiles(await request('files/takePending'));
}

async function startUp(): Promise<void> {
  await projects.resume().catch(notifyError);
  if (!design.spec && !projects.project) await openExample(EXAMPLES[0]);
  else deliverFiles(await request('files/reopen'));
  started.value = true;
  listen('files/pending', openPending);
  await openPending();
}
void startUp();
</script>

<template>
  <div class="shell">
    <div>
      <TitleBar />
      <DatabaseNotice />
    </div>
    <div class="middle">
      <aside v-show="layout.sidebar" class="sidebar" aria-label="Project"><ProjectPanel /></aside>
      <StartPage v-if="showsStartPage" class="grow" role="main" />
      <main v-show="!showsStartPage" class="workbench grow">
        <AssistantPanel class="assistant" />
        <ViewTabs />
      </main>
    </div>
    <StatusBar />
    <DesignDialogs />
    <ShortcutsDialog v-if="showingShortcuts" v-model:open="showingShortcuts" />
    <NoticeStack />
    <DropOverlay />
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  height: 100%;
}

.middle {
  display: flex;
}

.sidebar {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(184px, 13vw, 240px);
  border-right: 1px solid var(--line);
}

.workbench {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(296px, 20vw, 360px) minmax(0, 1fr);
}

.assistant {
  border-right: 1px solid var(--line);
}
</style>
