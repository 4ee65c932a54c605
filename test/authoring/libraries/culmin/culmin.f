C     A library in the style of 2001, with none of our helpers: strings
C     of a fixed length, internal READ and WRITE, and padded fields.
C     Its yield curve is invented; MAI peaks at age 30. The work string
C     counts the calls. Like its ancestors, it trusts a row to be whole.
      INTEGER FUNCTION STAND_GROW (STRING, BUFFER)
      CHARACTER*1000 STRING
      CHARACTER*100 BUFFER
      CHARACTER*80 PIECE
      CHARACTER*1 TAB
      INTEGER IPOS, ID, AGE, CALLS
      REAL*4 SITE, VOLUME

      TAB = CHAR(9)
      IPOS = 1
      CALL CUT (STRING, IPOS, PIECE)
      READ (PIECE, '(BN,I8)') ID
      CALL CUT (STRING, IPOS, PIECE)
      READ (PIECE, '(BN,F8.0)') SITE
      CALL CUT (STRING, IPOS, PIECE)
      READ (PIECE, '(BN,I8)') AGE
      STAND_GROW = 1
      IF (AGE .LT. 1 .OR. AGE .GT. 59) RETURN

      CALLS = 0
      IF (BUFFER(1:1) .NE. CHAR(0)) READ (BUFFER, '(I6)') CALLS
      CALLS = CALLS + 1
      WRITE (BUFFER, '(I6,A1)') CALLS, CHAR(0)

      AGE = AGE + 1
      VOLUME = 100.0 * SITE * EXP (-30.0 / AGE)
      WRITE (STRING, 10) ID, TAB, SITE, TAB, AGE, TAB, VOLUME, TAB,
     &   VOLUME / AGE, TAB, CALLS, CHAR(13), CHAR(10), CHAR(0)
   10 FORMAT (I6, A1, F6.1, A1, I3, A1, F7.1, A1, D14.7, A1, I6, 3A1)
      STAND_GROW = 0
      END

C     Takes the text up to the next tab or carriage return.
      SUBROUTINE CUT (STRING, IPOS, PIECE)
      CHARACTER*1000 STRING
      CHARACTER*80 PIECE
      INTEGER IPOS, I
      DO 10 I = IPOS, 999
         IF (STRING(I:I).EQ.CHAR(9).OR.STRING(I:I).EQ.CHAR(13)) GO TO 20
   10 CONTINUE
   20 PIECE = STRING(IPOS:I-1)
      IPOS = I + 1
      END
