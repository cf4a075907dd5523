/** The form for a pack's settings. */
export const settings = {
  "The pack does not start with these settings": "扩展包无法以这些设置启动",
  "The pack starts with these settings": "扩展包可以以这些设置启动",
  "The test passed": "测试通过",
  "The test failed": "测试未通过",
  "Nothing has been saved.": "尚未保存任何内容。",
  Passed: "通过",
  Tested: "测试项",
  Found: "结果",
  "Remove the stored value": "删除已保存的值",
  "For the test only": "仅用于测试",
  "Test settings": "测试设置",
  "{value} (default)": "{value}（默认）",
};
