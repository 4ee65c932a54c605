C     Response of loblolly pine to mid-rotation nitrogen and phosphorus
C     (Harrison and Borders 1996, PMRC Technical Report 1996-1,
C     equations 29 and 30).
C
C     Fortran 77 with no helpers, as libraries were written in 2001:
C     take the string apart, compute, and put it together again.

      INTEGER FUNCTION STAND_INI (STRING, WORK)
      CHARACTER*(*) STRING, WORK
      INTEGER ADVANC
      STAND_INI = ADVANC (STRING, 0)
      END

      INTEGER FUNCTION STAND_GROW (STRING, WORK)
      CHARACTER*(*) STRING, WORK
      INTEGER ADVANC
      STAND_GROW = ADVANC (STRING, 1)
      END

C     Gain in dominant height (ft), T years after N lb/ac of nitrogen.
C     P is 1 if phosphorus went on too, else 0.
      DOUBLE PRECISION FUNCTION HTGAIN (N, P, T)
      INTEGER N, P, T
      HTGAIN = (0.00106D0*N + 0.2506D0*P) * T * EXP(-0.1096D0*T)
      END

C     Gain in basal area (sq ft/ac).
      DOUBLE PRECISION FUNCTION BAGAIN (N, P, T)
      INTEGER N, P, T
      BAGAIN = (0.0121D0*N + 1.3639D0*P) * T * EXP(-0.2635D0*T)
      END

C     Rewrites the row for STEP years later. Returns 0, or a code from
C     fertilize.err.
      INTEGER FUNCTION ADVANC (STRING, STEP)
      CHARACTER*(*) STRING
      INTEGER STEP
      INTEGER AT, FIRST, NAMEND, NITRO, PHOS, YEARS, P, GETINT
      DOUBLE PRECISION HTGAIN, BAGAIN

      AT = 1
      CALL FIELD (STRING, AT, FIRST, NAMEND)
      NITRO = GETINT (STRING, AT, -1)
      PHOS = GETINT (STRING, AT, 0)
      YEARS = GETINT (STRING, AT, 0)

      ADVANC = 0
      IF (NITRO .LT. 0 .OR. NITRO .GT. 300) THEN
         ADVANC = 1
      ELSE IF (PHOS .LT. 0 .OR. PHOS .GT. 100) THEN
         ADVANC = 2
      ELSE IF (YEARS .LT. 0 .OR. YEARS .GT. 35) THEN
         ADVANC = 3
      ELSE IF (YEARS + STEP .GT. 35) THEN
         ADVANC = 4
      END IF
      IF (ADVANC .NE. 0) RETURN

      YEARS = YEARS + STEP
      P = MIN (PHOS, 1)

C     The stand's name stays where it is.
      AT = NAMEND + 1
      CALL PUTNUM (STRING, AT, DBLE(NITRO), 0)
      CALL PUTNUM (STRING, AT, DBLE(PHOS), 0)
      CALL PUTNUM (STRING, AT, DBLE(YEARS), 0)
      CALL PUTNUM (STRING, AT, HTGAIN (NITRO, P, YEARS), 4)
      CALL PUTNUM (STRING, AT, BAGAIN (NITRO, P, YEARS), 4)
      STRING(AT:AT+2) = CHAR(13) // CHAR(10) // CHAR(0)
      END

C     Finds the field at AT, which is STRING(FIRST:LAST), and moves AT
C     to the next. At the end of the line AT stays, so that the fields
C     that GYST left off are empty.
      SUBROUTINE FIELD (STRING, AT, FIRST, LAST)
      CHARACTER*(*) STRING
      INTEGER AT, FIRST, LAST
      CHARACTER*4 ENDS
      ENDS = CHAR(9) // CHAR(13) // CHAR(10) // CHAR(0)
      FIRST = AT
   10 IF (INDEX (ENDS, STRING(AT:AT)) .EQ. 0) THEN
         AT = AT + 1
         GO TO 10
      END IF
      LAST = AT - 1
      IF (STRING(AT:AT) .EQ. CHAR(9)) AT = AT + 1
      END

C     The next field as a whole number: BLANK if it is empty, and -1 if
C     it is no such number. Without ERR=, a bad READ ends the process.
      INTEGER FUNCTION GETINT (STRING, AT, BLANK)
      CHARACTER*(*) STRING
      INTEGER AT, BLANK, FIRST, LAST
      CHARACTER*9 TEXT
      CALL FIELD (STRING, AT, FIRST, LAST)
      GETINT = BLANK
      IF (LAST .LT. FIRST) RETURN
      IF (LAST - FIRST .GE. LEN(TEXT)) GO TO 10
      TEXT = STRING(FIRST:LAST)
      READ (TEXT, '(BN,I9)', ERR=10) GETINT
      RETURN
   10 GETINT = -1
      END

C     Appends a tab and X, which is not negative, with PLACES decimals.
C     Only those characters are assigned: Fortran would pad the rest of
C     STRING, which is megabytes long, with blanks.
      SUBROUTINE PUTNUM (STRING, AT, X, PLACES)
      CHARACTER*(*) STRING
      INTEGER AT, PLACES, REST, COUNT, FIRST
      DOUBLE PRECISION X
      CHARACTER*16 TEXT
      REST = NINT (X * 10**PLACES)
      FIRST = LEN(TEXT) + 1
      DO 10 COUNT = 1, 10
         FIRST = FIRST - 1
         TEXT(FIRST:FIRST) = CHAR (ICHAR('0') + MOD (REST, 10))
         REST = REST / 10
         IF (COUNT .EQ. PLACES) THEN
            FIRST = FIRST - 1
            TEXT(FIRST:FIRST) = '.'
         END IF
         IF (REST .EQ. 0 .AND. COUNT .GT. PLACES) GO TO 20
   10 CONTINUE
   20 STRING(AT:AT) = CHAR(9)
      STRING(AT+1:AT+1+LEN(TEXT)-FIRST) = TEXT(FIRST:)
      AT = AT + 2 + LEN(TEXT) - FIRST
      END
