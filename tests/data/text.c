/* Tables as people save them, and what is refused. */
#include "runtime/data/read.h"
#include "tests/support/support.h"

#include <hdf5.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

static DataTable table;

static DpsbpStatus read_path(const char *path, DataChoice choice) {
  DataFile file = {0};
  data_table_free(&table);
  assert_ok(data_file_open(&file, path));
  const DpsbpStatus status = data_read(&file, &choice, &table);
  data_file_close(&file);
  return status;
}

static DpsbpStatus read_text(const char *text, DataChoice choice) {
  return read_path(scratch_file("table.txt", text), choice);
}

static double at(double x, double y) { return lookup_value(&table.lookup, (double[MOST_AXES]){x, y}); }

static const DataChoice ANY = {0};

static void saved_forms_read_alike(void **state) {
  (void)state;
  static const char *const forms[] = {
      "0 1.5\n2 -0.5\n3 4\n",
      "\xEF\xBB\xBFt,h\r\n0,1.5\r\n2,-0.5\r\n3,4",
      "Gauge 5, run 2\n\nt;h\ns;m\n0;1,5\n2;-0,5\n3;4\n;\nend of data\n",
      "0 1,5\r2 -0,5\r3 4\r",
      "# 2011-03-11, 14:46:00, 38.3, 142.4\n0\t1.5 # calm\n! aside\n  2   \t -0.5\n3\t4\t\n",
      "\"t\",\"h\"\n\"0\",\"1,5\"\n\"2\",\"-0,5\"\n\"3\",\"4\"\n",
      "  0.0D+00  0.15D+01\n  0.2d1  -5.0E-001\n  +3.  .4e1\n\x1a",
      "sep=;\n;t;h;\n;3;4;\n;0;1.5;\n;2;\u22120.5;\n;2;-0.5\n",
      "h,time\n1.5,0\n-0.5,2\n4,3\n",
      ",t,h\n0,0,1.5\n1,2,-0.5\n2,3,4\n",
      "| t | h |\n|---|---|\n| 0 | 1.5 |\n| 2 | -0.5 |\n| 3 | 4 |\n"};
  for (size_t k = 0; k < COUNT(forms); k++) {
    assert_ok(read_text(forms[k], ANY));
    assert_int_equal(table.lookup.dimensions, 1);
    assert_true(at(0, 0) == 1.5 && at(0.5, 0) == 1 && at(2.5, 0) == 1.75 && at(3, 0) == 4);
    assert_true(at(-1e-14, 0) == 1.5 && at(3 + 1e-14, 0) == 4 && isnan(at(3.001, 0)) && isnan(at(NAN, 0)));
  }
}

static void columns_are_picked(void **state) {
  (void)state;
  static const char gauges[] = "time,A (cm),b,note\n0,1,10,calm\n1,3,30,rough\n";
  assert_refused(read_text(gauges, ANY), "3 columns could be the value");
  assert_ok(read_text(gauges, (DataChoice){.value.name = "a"}));
  assert_true(at(0.5, 0) == 2);
  assert_ok(read_text(gauges, (DataChoice){.value.number = 3}));
  assert_true(at(0.5, 0) == 20);
  assert_ok(
      read_text(gauges, (DataChoice){.value.number = 1, .coordinates = {{.name = "b"}}, .dimensions = 1}));
  assert_true(at(15, 0) == 0.25);
  assert_refused(read_text(gauges, (DataChoice){.value.name = "c"}), "among time, A (cm), b");
  assert_refused(read_text("id,t,h\n1,0,5\n2,9,6\n", (DataChoice){.value.name = "h"}), "come first");
  assert_ok(read_text("# lat lon depth\n0 10 1\n1 20 4\n0 20 2\n1 10 3\n", ANY));
  assert_true(at(20, 0) == 2 && at(12.5, 0.5) == 2.25);
}

static void faults_name_their_line(void **state) {
  (void)state;
  static const char *const faults[][2] = {
      {"t h\n0 1\n1 2m\n2 3\n", "line 3: column 2 holds no finite number"},
      {"0,1\n1,\n2,3\n", "line 2: column 2 has a gap"},
      {"0 1\n1 1e999\n", "line 2: column 2 holds no"},
      {"0 1\n1 2 3\n", "line 2 has 3 fields, but line 1 has 2"},
      {"0 1\n1\n2 3\n", "line 2 has 1 fields"},
      {"0 1\n1 2\nsecond day\n2 3\n", "line 3: words"},
      {"0 1\n1 2\n1 3\n2 3\n", "line 3 gives another value at the point of line 2"},
      {"0;1,5\n1;1.234\n", "line 2 has a point in a number and line 1 a comma"},
      {"0 0 1\n0 1 1\n1 0 1\n", "no row gives the grid's point (1, 1)"},
      {"0.1 0.7 1\n0.4 0.2 1\n0.9 0.5 1\n", "scattered"},
      {"t,h\n0,1m\n1,2\n2,3\n", "line 2 starts like a row"},
      {"0 1\n", "single value"},
      {"", "no line holds two numbers"},
      {"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3\n",
       "line 7: the file ends after 3 of 4"},
      {"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\n1 2\n3 4\n", "without cellsize"},
      {"ncols 2e9\nnrows 2e9\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n", "too short"}};
  for (size_t k = 0; k < COUNT(faults); k++) assert_refused(read_text(faults[k][0], ANY), faults[k][1]);
  assert_refused(read_text("0 1\n1 password\n", ANY), "line 2");
  assert_null(strstr(dpsbp_error_message(), "password"));
  assert_int_equal(truncate(scratch_file("huge.txt", "0 1\n"), (off_t)1 << 32), 0);
  assert_refused(read_path(scratch_path("huge.txt"), ANY), "too large");
}

static void gaps_count_only_where_they_are_needed(void **state) {
  (void)state;
  static const char grid[] = "0 0 1\n1 0 2\n2 0 -99\n0 1 3\n1 1 4\n2 1 NaN\n";
  assert_ok(read_text(grid, (DataChoice){.has_missing = true, .missing = -99}));
  assert_true(at(1 + 1e-15, 0.5) == 3 && isnan(at(1.1, 0)));
  data_table_explain(&table, (double[]){1.5, 1});
  assert_non_null(strstr(dpsbp_error_message(), "needs the value at (2, 1), on line 6"));
  assert_ok(read_text(grid, (DataChoice){.has_fill = true, .fill = 8}));
  assert_true(at(1.5, 1) == 6);
}

static void a_file_cannot_borrow_the_bytes_of_another(void **state) {
  (void)state;
  const hid_t file = H5Fcreate(scratch_path("borrows.nc"), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
  const hid_t storage = H5Pcreate(H5P_DATASET_CREATE), space = H5Screate_simple(1, (hsize_t[]){4}, NULL);
  H5Pset_external(storage, scratch_file("other.txt", "1234"), 0, 4);
  H5Dclose(H5Dcreate2(file, "z", H5T_NATIVE_UCHAR, space, H5P_DEFAULT, storage, H5P_DEFAULT));
  H5Pclose(storage), H5Sclose(space), H5Fclose(file);
  assert_refused(read_path(scratch_path("borrows.nc"), ANY), "takes data from other files");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(saved_forms_read_alike), cmocka_unit_test(columns_are_picked),
      cmocka_unit_test(faults_name_their_line), cmocka_unit_test(gaps_count_only_where_they_are_needed),
      cmocka_unit_test(a_file_cannot_borrow_the_bytes_of_another)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
