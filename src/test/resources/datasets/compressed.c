/* Writes compressed.sas7bdat with ReadStat: cc compressed.c -lreadstat && ./a.out
 * Row i of 300 has g = "a" or "b" by its parity, v = i modulo 7, and a text of long runs. */
#include <readstat.h>
#include <stdio.h>
#include <string.h>

static ssize_t write_bytes(const void *bytes, size_t length, void *file) {
  return fwrite(bytes, 1, length, file);
}

int main(void) {
  FILE *file = fopen("compressed.sas7bdat", "wb");
  readstat_writer_t *writer = readstat_writer_init();
  readstat_set_data_writer(writer, write_bytes);
  readstat_writer_set_compression(writer, READSTAT_COMPRESS_ROWS);
  readstat_variable_t *text = readstat_add_variable(writer, "text", READSTAT_TYPE_STRING, 700);
  readstat_variable_t *g = readstat_add_variable(writer, "g", READSTAT_TYPE_STRING, 1);
  readstat_variable_t *v = readstat_add_variable(writer, "v", READSTAT_TYPE_DOUBLE, 8);
  readstat_begin_writing_sas7bdat(writer, file, 300);
  for (int i = 0; i < 300; i++) {
    char run[701] = {0};
    memset(run, 'x', 2 * i);
    readstat_begin_row(writer);
    readstat_insert_string_value(writer, text, run);
    readstat_insert_string_value(writer, g, i % 2 ? "b" : "a");
    readstat_insert_double_value(writer, v, i % 7);
    readstat_end_row(writer);
  }
  return readstat_end_writing(writer) || fclose(file);
}
