@echo off
rem Runs the Maven on the PATH, which must be 3.8.7 or later. If there is none, fetches the release
rem named in .mvn\maven.properties from Apache's archive, once, into .m2\wrapper.
setlocal

set "MVNW_MAVEN="
for %%F in (mvn.cmd) do set "MVNW_MAVEN=%%~$PATH:F"
if defined MVNW_MAVEN goto run

for /f "usebackq eol=# tokens=1,* delims==" %%A in ("%~dp0.mvn\maven.properties") do set "MVNW_%%A=%%B"
if not defined MAVEN_USER_HOME set "MAVEN_USER_HOME=%USERPROFILE%\.m2"
set "MVNW_CACHE=%MAVEN_USER_HOME%\wrapper"
set "MVNW_NAME=apache-maven-%MVNW_version%"
set "MVNW_MAVEN=%MVNW_CACHE%\%MVNW_NAME%\bin\mvn.cmd"
if exist "%MVNW_MAVEN%" goto run

echo mvnw: downloading Maven %MVNW_version% 1>&2
set "MVNW_URL=%MVNW_archive%/%MVNW_version%/binaries/%MVNW_NAME%-bin.zip"
set "MVNW_WORK=%MVNW_CACHE%\download.%RANDOM%%RANDOM%"
mkdir "%MVNW_WORK%" || exit /b 1
call :download
rmdir /s /q "%MVNW_WORK%"
if not exist "%MVNW_MAVEN%" (
  echo mvnw: could not fetch and check %MVNW_URL%; install Maven 3.8.7 or later instead 1>&2
  exit /b 1
)

:run
rem Without `call`, which would expand the arguments a second time. Maven's exit code is the script's.
"%MVNW_MAVEN%" %*
exit /b %ERRORLEVEL%

:download
curl.exe -fsSL -o "%MVNW_WORK%\maven.zip" "%MVNW_URL%" || exit /b 1
curl.exe -fsSL -o "%MVNW_WORK%\sum" "%MVNW_URL%.sha512" || exit /b 1
set "MVNW_SUM=no sum was read"
for /f "usebackq" %%S in ("%MVNW_WORK%\sum") do set "MVNW_SUM=%%S"
certutil -hashfile "%MVNW_WORK%\maven.zip" SHA512 | find /i "%MVNW_SUM%" >nul || exit /b 1
"%SystemRoot%\System32\tar.exe" -xf "%MVNW_WORK%\maven.zip" -C "%MVNW_WORK%" || exit /b 1
move "%MVNW_WORK%\%MVNW_NAME%" "%MVNW_CACHE%" >nul
exit /b
