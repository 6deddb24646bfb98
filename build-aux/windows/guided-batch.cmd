@echo off
rem Runs guided-batch.py with the Python that comes with GIMP, or else with
rem the one on the PATH.
rem SPDX-License-Identifier: GPL-3.0-or-later
setlocal

set "python=python"
set "for_all=%ProgramFiles%\GIMP 3\bin\python.exe"
set "for_one=%LOCALAPPDATA%\Programs\GIMP 3\bin\python.exe"
if exist "%for_all%" set "python=%for_all%"
if exist "%for_one%" set "python=%for_one%"

rem GIMP's installer records a folder of the user's choice.
set "key=Software\Microsoft\Windows\CurrentVersion\Uninstall\GIMP-3_is1"
for %%h in (HKLM HKCU) do call :recorded_in %%h

"%python%" "%~dp0guided-batch.py" %*
exit /b %ERRORLEVEL%

:recorded_in
for /f "tokens=2,*" %%a in ('reg query %1\%key% /v InstallLocation 2^>nul') do (
  if exist "%%bbin\python.exe" set "python=%%bbin\python.exe"
)
exit /b
