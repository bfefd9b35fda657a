appId: app.tapwright.desktop
directories:
  output: release
  buildResources: resources
icon: resources/icon.png
artifactName: ${productName}-${version}-${os}-${arch}.${ext}

files:
  - out
  - dist
  - '!dist/types'
  - '!dist/code-cache'
  - resources
  - '!node_modules/better-sqlite3/{deps,src}'
  - '!node_modules/node-addon-api'

# Worker threads cannot read inside the archive. They need their scripts, the manifest that marks the
# package's folder, HiGHS's WebAssembly, SQLite's binary and the example signals.
asarUnpack:
  - package.json
  - dist/**
  - resources/examples/**
  - node_modules/{highs,better-sqlite3}/**

extraResources:
  - { from: LICENSE, to: licenses/Tapwright.txt }
  - { from: THIRD-PARTY-NOTICES.md, to: licenses/README.md }
  - { from: dist/licenses.md, to: licenses/engine.md }
  - { from: out/main/licenses.md, to: licenses/main-process.md }
  - { from: out/renderer/licenses.md, to: licenses/window.md }
  - { from: node_modules/echarts/NOTICE, to: licenses/ECharts-NOTICE.txt }
  - { from: node_modules/echarts/licenses/LICENSE-d3, to: licenses/ECharts-D3.txt }

# better-sqlite3 ships a Node-API binary for every platform.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  # Changing fuses voids the signature without which Apple silicon starts nothing.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: tapwright
    name: Tapwright project
    description: Tapwright project
    mimeType: application/x-tapwright
    role: Editor

linux:
  target: [AppImage, tar.gz]
  category: Science;Engineering;AudioVideo
  executableName: tapwright-desktop

# By default the AppImage's menu entry passes --no-sandbox.
appImage:
  executableArgs: []

mac:
  target: [{ target: dmg, arch: [arm64, x64] }]
  category: public.app-category.developer-tools

win:
  target: nsis

nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # electron-builder registers file types only for all users.
  perMachine: true
