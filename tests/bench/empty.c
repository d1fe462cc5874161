/* What it costs to start any process. */
int main(void)
{
    return 0;
}
