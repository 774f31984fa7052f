; Installs for one user, with no administrator. __main__.py defines VERSION, APPLICATION, ICON, KILOBYTES and OUTPUT.

; The NSIS of Windows makes only 32-bit installers, and a 64-bit Wine runs none of those.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Target x86-unicode
!endif
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true

!include MUI2.nsh
!include LogicLib.nsh

!define WINDOW "opij1di-gui.exe"
!define COMMAND "opij1di.exe"
!define SHORTCUT "$SMPROGRAMS\Opij1di.lnk"
!define REGISTERED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Opij1di"

Name "Opij1di"
OutFile "${OUTPUT}"
BrandingText "Opij1di ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\Opij1di"
InstallDirRegKey HKCU "${REGISTERED}" InstallLocation

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\${WINDOW}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Russian

LangString CloseIt ${LANG_ENGLISH} "Opij1di is running. Close it, and try again."
LangString CloseIt ${LANG_RUSSIAN} "Программа Opij1di запущена. Закройте её и повторите попытку."

; A running program cannot be opened for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(CloseIt)" /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
!macroend

; By name, so that a plan which somebody has saved in this folder stays.
!macro RemoveTheProgram
  !insertmacro WaitUntilClosed "${WINDOW}"
  !insertmacro WaitUntilClosed "${COMMAND}"
  ${If} ${FileExists} "$INSTDIR\${COMMAND}"
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\licences"
  ${EndIf}
  Delete "$INSTDIR\${WINDOW}"
  Delete "$INSTDIR\${COMMAND}"
!macroend

Section
  !insertmacro RemoveTheProgram ; An earlier version's libraries must not mix with these.
  SetOutPath "$INSTDIR"
  File /r "${APPLICATION}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"

  WriteRegStr HKCU "${REGISTERED}" DisplayName "Opij1di"
  WriteRegStr HKCU "${REGISTERED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${REGISTERED}" DisplayIcon "$INSTDIR\${WINDOW}"
  WriteRegStr HKCU "${REGISTERED}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${REGISTERED}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${REGISTERED}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${REGISTERED}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${REGISTERED}" NoModify 1
  WriteRegDWORD HKCU "${REGISTERED}" NoRepair 1

  SetOutPath "$DOCUMENTS" ; The window starts there, and so its first Save does.
  CreateShortcut "${SHORTCUT}" "$INSTDIR\${WINDOW}"
SectionEnd

Section Uninstall
  !insertmacro RemoveTheProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "${SHORTCUT}"
  DeleteRegKey HKCU "${REGISTERED}"
SectionEnd
