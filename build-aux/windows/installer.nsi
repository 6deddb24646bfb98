; The installer for Windows. It takes VERSION, SIZE in kB and OUTPUT, and is
; compiled in the folder that build.sh lays out.
; SPDX-License-Identifier: GPL-3.0-or-later

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
AllowSkipFiles off
ShowInstDetails show

!include LogicLib.nsh
!include MUI2.nsh

!define NAME "Guided Filter for GIMP"
!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\GuidedFilterForGIMP"
!define SYSTEM_VARIABLES "SYSTEM\CurrentControlSet\Control\Session Manager\Environment"

Name "${NAME}"
BrandingText "${NAME} ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "Installer of ${NAME}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "GPL-3.0-or-later"

Var Folder    ; The folder of GIMP's settings that is being visited
Var Version   ; The name of that folder, such as 3.2
Var Named     ; The profile that GIMP3_DIRECTORY names, if any
Var Modules   ; The folder in which GEGL looks for the user's modules
Var Served    ; The list that the first page shows

!define MUI_WELCOMEPAGE_TITLE "${NAME}"
!define MUI_WELCOMEPAGE_TEXT "This installs the plug-in and its live filters \
  for you alone, and needs no administrator. It will serve:$\r$\n$Served"
!define MUI_PAGE_CUSTOMFUNCTION_SHOW NameTheButton
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "${NAME} is installed"
!define MUI_FINISHPAGE_TEXT "Start GIMP, open a photo, and choose \
  Filters > Blur > Guided Filter, or Select > Refine Edge.$\r$\n$\r$\n\
  To remove it, go to Apps in the Settings of Windows."
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Calls a function for each profile of GIMP 3 in an AppData\Roaming.
!macro VisitProfilesIn roaming function
  FindFirst $0 $Version "${roaming}\GIMP\3.*"
  ${DoWhile} $Version != ""
    StrCpy $Folder "${roaming}\GIMP\$Version"
    StrCpy $1 $Version "" 2
    IntOp $1 $1 + 0
    ${If} $Version == "3.$1"
    ${AndIf} ${FileExists} "$Folder\*.*"
      Call ${function}
    ${EndIf}
    FindNext $0 $Version
  ${Loop}
  FindClose $0
!macroend

; Windows gives a GIMP from the Microsoft Store an AppData of its own.
!macro VisitProfiles function
  !insertmacro VisitProfilesIn $APPDATA ${function}
  FindFirst $2 $3 "$LOCALAPPDATA\Packages\GIMP.*"
  ${DoWhile} $3 != ""
    !insertmacro VisitProfilesIn \
      "$LOCALAPPDATA\Packages\$3\LocalCache\Roaming" ${function}
    FindNext $2 $3
  ${Loop}
  FindClose $2

  ${If} $Named != ""
    StrCpy $Folder $Named
    StrCpy $Version "by GIMP3_DIRECTORY"
    Call ${function}
  ${EndIf}
!macroend

; A running GIMP has the module open, and then Windows lets nobody change it.
!macro WaitForGimpToEnd
  ${DoWhile} ${FileExists} "$Modules\guided-filter.dll"
    ClearErrors
    FileOpen $0 "$Modules\guided-filter.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "GIMP is running. Close it, and choose Retry." /SD IDCANCEL IDRETRY +3
    SetErrorLevel 4
    Quit
  ${Loop}
!macroend

!macro RemoveModule
  Delete "$Modules\guided-filter.dll"
  RMDir /r "$Modules\guided-filter"
!macroend

Function ListProfile
  StrCpy $Served "$Served$\r$\nGIMP $Version, in $Folder$\r$\n"
FunctionEnd

Function NameTheButton
  GetDlgItem $0 $HWNDPARENT 1
  SendMessage $0 ${WM_SETTEXT} 0 "STR:$(^InstallBtn)"
FunctionEnd

Function FindFolders
  ; GIMP takes a relative name from the user's folder.
  ReadEnvStr $Named GIMP3_DIRECTORY
  StrCpy $0 $Named 1
  StrCpy $1 $Named 1 1
  ${If} $Named != ""
  ${AndIf} $0 != "\"
  ${AndIf} $1 != ":"
    StrCpy $Named "$PROFILE\$Named"
  ${EndIf}

  ReadEnvStr $Modules XDG_DATA_HOME
  ${If} $Modules == ""
    StrCpy $Modules $LOCALAPPDATA
  ${EndIf}
  StrCpy $Modules "$Modules\gegl-0.4\plug-ins"
FunctionEnd

Function .onInit
  Call FindFolders

  ; An emulated program has another value in its own environment.
  ReadRegStr $0 HKLM "${SYSTEM_VARIABLES}" PROCESSOR_ARCHITECTURE
  ${If} $0 == "ARM64"
    MessageBox MB_OKCANCEL|MB_ICONEXCLAMATION "This computer has an Arm \
      processor, and GIMP for Arm cannot run this plug-in. Install it \
      anyway?" /SD IDOK IDOK +2
    Abort
  ${EndIf}

  ; GIMP brings older settings along only into a profile that it makes itself.
  ${Do}
    !insertmacro VisitProfiles ListProfile
    ${IfThen} $Served != "" ${|} ${Break} ${|}
    MessageBox MB_RETRYCANCEL|MB_ICONINFORMATION "GIMP 3 has not been started \
      by this user yet. Install it if need be, start it once and close it. \
      Then choose Retry." /SD IDCANCEL IDRETRY +3
    SetErrorLevel 3
    Quit
  ${Loop}
FunctionEnd

Function InstallPlugIn
  DetailPrint "GIMP $Version: $Folder\plug-ins"
  SetDetailsPrint textonly
  RMDir /r "$Folder\plug-ins\guided-filter"
  SetOutPath "$Folder\plug-ins\guided-filter"
  File /r plug-ins/guided-filter/*
  SetDetailsPrint both
FunctionEnd

Section
  !insertmacro WaitForGimpToEnd
  !insertmacro VisitProfiles InstallPlugIn

  DetailPrint "Live filters: $Modules"
  SetDetailsPrint textonly
  !insertmacro RemoveModule
  SetOutPath $Modules
  File /r gegl-0.4/plug-ins/*

  SetOutPath $INSTDIR
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${KEY}" EstimatedSize ${SIZE}
  WriteRegDWORD HKCU "${KEY}" NoModify 1
  WriteRegDWORD HKCU "${KEY}" NoRepair 1
  WriteRegStr HKCU "${KEY}" Modules $Modules
  ${If} $Named != ""
    WriteRegStr HKCU "${KEY}" NamedProfile $Named
  ${EndIf}
SectionEnd

Function un.RemovePlugIn
  RMDir /r "$Folder\plug-ins\guided-filter"
FunctionEnd

; GIMP copies plug-ins to the next version's profile, so this looks afresh.
Section Uninstall
  ReadRegStr $Named HKCU "${KEY}" NamedProfile
  ReadRegStr $Modules HKCU "${KEY}" Modules
  ${If} $Modules == ""
    StrCpy $Modules "$LOCALAPPDATA\gegl-0.4\plug-ins"
  ${EndIf}

  !insertmacro WaitForGimpToEnd
  !insertmacro VisitProfiles un.RemovePlugIn
  !insertmacro RemoveModule
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  DeleteRegKey HKCU "${KEY}"
SectionEnd
